/* The options of `evolve` by name, as a sweep fixes or varies them. Their values are kept as JSON. */
#ifndef STUDY_SETTING_H
#define STUDY_SETTING_H

#include "base/json.h"
#include "study/experiment.h"

typedef enum problem_kind { PROBLEM_FD = 1, PROBLEM_AB = 2, PROBLEM_RK = 4 } problem_kind;
typedef enum setting_type {
    SETTING_FLAG,
    SETTING_COUNT,
    SETTING_POSITIVE,
    SETTING_AMOUNT,
    SETTING_TEXT
} setting_type;

typedef struct setting {
    const char *name;
    unsigned problems; /* that have it */
    setting_type type;
    uint64_t least, most; /* of a count */
} setting;

/* Every setting in a fixed order, and NULL past the last. */
const setting *setting_at(size_t index);

/* Finds the setting that "NAME" or "NAME=..." names. */
evs_status setting_find(problem_kind kind, const char *words, const setting **found, evs_error *error);

/* Appends to an array the value that `length` characters spell. */
evs_status setting_read(const setting *row, const char *word, size_t length, json_t *values,
                        evs_error *error);

/* Appends the values of a list. */
evs_status setting_read_list(const setting *row, const char *list, json_t *values, evs_error *error);

void setting_add_value(text *out, const json_t *value);

/* Adds to the list the experiment that `evolve` would run with these settings, which are an object by name.
 * `base` gives its group, label, series, and the seed and runs unless they are set (0 runs for the usual).
 * The object takes in what the experiment points to, and must outlive it. */
evs_status settings_pose(problem_kind kind, json_t *settings, const experiment *base, experiment_list *list,
                         evs_error *error);

#endif
