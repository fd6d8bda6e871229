/* The published study, rerun and written up as a web page. */
#ifndef EVOSCHEME_STUDY_H
#define EVOSCHEME_STUDY_H

#include <evoscheme/result.h>
#include <evoscheme/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The grids are lists such as "50,200,800"; NULL and 0 select the full study's. */
typedef struct evs_study_plan {
    size_t size;
    const char *part;           /* "all", "sensitivity", "training" or "validation"; NULL for all */
    const char *folder;         /* NULL for "study"; created if it is missing */
    const char *points;         /* training points, for Figure 2 */
    const char *steps;          /* step sizes, for Figure 2 */
    const char *populations;    /* for Figure 3 */
    const char *rk_populations; /* for its six-stage half; NULL for `populations` when that is set */
    size_t repeats;             /* runs at each point of a grid */
    size_t max_generations;     /* cuts every run short, for a quick look */
    const char
        *figures; /* only these, such as "2,3", with their tables and claims; NULL for all of the part */
} evs_study_plan;

#define EVS_STUDY_PLAN_DEFAULTS                                                                              \
    { sizeof(evs_study_plan), NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, NULL }

/* Runs the study, and writes index.html with its tables and figures into the folder. search->runs replaces
 * the paper's 10 or 100 runs for each scheme. Figures are drawn by starting gnuplot; without it the rest is
 * written, with a warning. `plan` and `search` may be NULL. The caller frees *result, which holds the claims
 * and their verdicts. After EVS_INTERRUPTED or a failure, an earlier report in the folder is as it was. A
 * long study keeps a report of its finished parts in the folder's partial/, and with EVS_INTERRUPTED *result
 * is that one's, or NULL if there is none yet. */
EVS_API evs_status evs_study(const evs_study_plan *plan, const evs_search *search, evs_result **result,
                             evs_error *error);

#ifdef __cplusplus
}
#endif

#endif
