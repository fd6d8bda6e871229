#include "study/parts.h"

#include "base/bounds.h"

static const section sections[] = {
    {PART_SENSITIVITY, 0, GROUP_BIT(GROUP_SHAPE) | GROUP_BIT(GROUP_AMPLITUDE), sensitivity_to_target},
    {PART_SENSITIVITY, 2, GROUP_BIT(GROUP_STRETCHED) | GROUP_BIT(GROUP_UNSTRETCHED), sensitivity_to_samples},
    {PART_SENSITIVITY, 3, GROUP_BIT(GROUP_STENCIL_POPULATION), sensitivity_to_stencil_population},
    {PART_SENSITIVITY, 3, GROUP_BIT(GROUP_TABLEAU_POPULATION), sensitivity_to_tableau_population},
    {PART_SENSITIVITY, 4, GROUP_BIT(GROUP_TABLEAUX), sensitivity_to_stopping},
    {PART_SENSITIVITY, 0, 0, settings_for_training},
    {PART_TRAINING, 1, 0, target_of_training},
    {PART_TRAINING, 5, WEIGHT_GROUPS, training_of_weights},
    {PART_TRAINING, 5, GROUP_BIT(GROUP_TABLEAUX), training_of_tableaux},
    {PART_VALIDATION, 6, GROUP_BIT(GROUP_CENTRAL) | GROUP_BIT(GROUP_FORWARD), validation_of_schemes},
    {PART_VALIDATION, 7, GROUP_BIT(GROUP_TABLEAUX) | GROUP_BIT(GROUP_ADAMS), validation_of_schemes},
    {PART_SENSITIVITY, 8, GROUP_BIT(GROUP_CONTROLS), sensitivity_to_controls},
    {PART_SENSITIVITY, 9, GROUP_BIT(GROUP_RESEED), sensitivity_to_reseeding},
    {PART_TRAINING, 10, WEIGHT_GROUPS | GROUP_BIT(GROUP_SHADE_WEIGHTS), shade_on_weights},
    {PART_TRAINING, 10, GROUP_BIT(GROUP_TABLEAUX) | GROUP_BIT(GROUP_SHADE_TABLEAUX), shade_on_tableaux},
};

const section *section_at(size_t index) {
    return index < COUNT_OF(sections) ? &sections[index] : NULL;
}

bool section_is_wanted(const section *self, const experiments *x) {
    return self->part & x->parts && (!x->figures || x->figures & 1U << self->figure);
}

static bool is_ready(const section *self, const experiments *x) {
    return section_is_wanted(self, x) && !(self->groups & ~x->finished);
}

bool figure_is_ready(unsigned figure, const experiments *x) {
    for (const section *each = sections; each < sections + COUNT_OF(sections); each++)
        if (each->figure == figure && !is_ready(each, x))
            return false;
    return true;
}

void sections_write(report *r, const experiments *x) {
    report_start(r);
    text_add(&r->title, "Evolutionary Design of Numerical Methods, rerun");
    r->preface =
        "The experiments of C. D. Erdbrink, V. V. Krzhizhanovskaya and P. M. A. Sloot (arXiv:1312.7852), run "
        "again by evoscheme. Tables, and Figures 1 to 7, carry the paper's numbers. Each verdict is computed "
        "from this "
        "run's data, by the rule under its claim.";
    const section *last = NULL;
    for (const section *each = sections; each < sections + COUNT_OF(sections); each++)
        if (is_ready(each, x) && (!last || last->write != each->write)) {
            each->write(r, x);
            last = each;
        }
}

void start_sensitivity(report *r, const experiments *x, const char *heading) {
    if (report_heading(r, 2, "Sensitivity"))
        report_paragraph(
            r,
            "The distance from theory is the sum of the absolute differences from the classical weights. It "
            "only scores a result: the search sees nothing but the samples. Each setting has %zu run%s, "
            "shown "
            "as the median with bars to the extremes.",
            x->repeats, x->repeats == 1 ? "" : "s");
    report_heading(r, 3, heading);
}

void start_training(report *r, const char *heading) {
    report_heading(r, 2, "Training");
    report_heading(r, 3, heading);
}

void start_additions(report *r, const char *heading) {
    if (report_heading(r, 2, "Beyond the paper"))
        report_paragraph(
            r,
            "These experiments and their figures are ours. A run succeeds if its tableau has a residual of "
            "1e-13 or less, or if its weights have at most 1.1 times the residual of the classical ones.");
    report_heading(r, 3, heading);
}
