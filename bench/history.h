/* How the committed baseline changed over time. */
#ifndef BENCH_HISTORY_H
#define BENCH_HISTORY_H

#include "bench/report.h"

/* Plots every committed version of bench/baseline.json in the repository. Writes the CSV first, so that it is
 * there even without gnuplot. */
evs_status history_plot(const char *repository, const char *svg_path, const char *csv_path, evs_error *error);

#endif
