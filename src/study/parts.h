/* The parts of the study. Each adds its section and its claims to the report. */
#ifndef STUDY_PARTS_H
#define STUDY_PARTS_H

#include "study/experiments.h"
#include "study/report.h"

void sensitivity_to_samples(report *r, const experiments *x);
void sensitivity_to_search(report *r, const experiments *x);
void training_of_weights(report *r, const experiments *x);
void training_of_tableaux(report *r, const experiments *x);
void validation_of_schemes(report *r, const experiments *x);

/* The paper's figures come from single runs, so "about the same" is generous. */
#define SAME_FACTOR 3.0
#define DISTANCE_AXIS ((chart_axis){"distance", "distance from the classical weights", true})
#define RESIDUAL_AXIS ((chart_axis){"residual", "residual of the order conditions", true})

#endif
