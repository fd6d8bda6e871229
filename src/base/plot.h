/* SVG pictures through gnuplot. */
#ifndef BASE_PLOT_H
#define BASE_PLOT_H

#include "base/text.h"

#include <evoscheme/status.h>

enum { PLOT_COLOURS = 7 };

/* Starts a script: an SVG of that size on white, text taken literally, comma-separated data, and line types
 * 1 ... PLOT_COLOURS in colours that colour-blind readers can tell apart. */
void plot_start(text *script, int width, int height);

/* Adds a gnuplot string, with its quotes, in which nothing is run or expanded. Control characters become
 * spaces. For titles and labels only: gnuplot gives meaning to the first character of a file's name. */
void plot_quote(text *script, const char *words);

/* Runs the script in `folder` (NULL for here), and adds the picture to `svg`. Fails with EVS_SYSTEM_ERROR,
 * and then `missing`, which may be NULL, says whether that is because gnuplot is not installed. */
evs_status plot_run(const text *script, const char *folder, text *svg, bool *missing, evs_error *error);

#endif
