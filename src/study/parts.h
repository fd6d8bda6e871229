/* The sections of the study. Each adds its figures, tables and claims to the report. */
#ifndef STUDY_PARTS_H
#define STUDY_PARTS_H

#include "study/groups.h"

typedef struct section {
    unsigned part;
    unsigned figure; /* its number; 0 for tables that belong to no figure */
    unsigned groups; /* of experiments that it needs */
    void (*write)(report *r, const experiments *x);
} section;

/* The sections in the order of the page, and NULL past the last. */
const section *section_at(size_t index);
bool section_is_wanted(const section *self, const experiments *x);

/* Whether a figure is wanted, and all its runs are done. */
bool figure_is_ready(unsigned figure, const experiments *x);

/* Starts the report, and writes every wanted section whose runs are done. */
void sections_write(report *r, const experiments *x);

void sensitivity_to_target(report *r, const experiments *x);
void sensitivity_to_samples(report *r, const experiments *x);
void sensitivity_to_stencil_population(report *r, const experiments *x);
void sensitivity_to_tableau_population(report *r, const experiments *x);
void sensitivity_to_stopping(report *r, const experiments *x);
void settings_for_training(report *r, const experiments *x);
void target_of_training(report *r, const experiments *x);
void training_of_weights(report *r, const experiments *x);
void training_of_tableaux(report *r, const experiments *x);
void validation_of_schemes(report *r, const experiments *x);
void sensitivity_to_controls(report *r, const experiments *x);
void sensitivity_to_reseeding(report *r, const experiments *x);
void shade_on_weights(report *r, const experiments *x);
void shade_on_tableaux(report *r, const experiments *x);

/* Any section may be the first of its chapter, so each calls these, which add nothing a second time. */
void start_sensitivity(report *r, const experiments *x, const char *heading);
void start_training(report *r, const char *heading);
void start_additions(report *r, const char *heading);

/* The paper's figures come from single runs, so "about the same" is generous. */
#define SAME_FACTOR 3.0
#define DISTANCE_AXIS ((chart_axis){"distance", "distance from the classical weights", true})
#define RESIDUAL_AXIS ((chart_axis){"residual", "residual of the order conditions", true})

#endif
