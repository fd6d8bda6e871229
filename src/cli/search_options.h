/* The options that searches share, and the library's settings made from them. */
#ifndef CLI_SEARCH_OPTIONS_H
#define CLI_SEARCH_OPTIONS_H

#include "cli/arguments.h"

#include <evoscheme/design.h>

/* What each of the evolve commands looks for. */
extern const option_group evolve_fd_options, evolve_ab_options, evolve_rk_options;

/* --points, --step, --function and --samples. */
extern const option_group training_options;

/* The strategy, its sizes and controls, when a run ends, and --history. */
extern const option_group evolution_options;

/* --seed, --runs, --threads, --kernels and the checkpoint. */
extern const option_group search_options;

/* --digits and --time-limit. */
extern const option_group design_options;

evs_design design_from(const arguments *given);
evs_evolution evolution_from(const arguments *given);

/* Also connects the search to the progress line and to Ctrl-C. */
evs_search search_from(const arguments *given);

#endif
