/* The properties of an implicit tableau, as keys, rows and warnings. */
#include "families/runge_kutta/analysis.h"
#include "families/runge_kutta/implicit/implicit.h"
#include "families/runge_kutta/implicit/rational.h"

#include <math.h>
#include <string.h>

/* A verdict that forgives more than this in |R| is worth a warning. */
static const double loose_uncertainty = 0.01;

/* So is this much growth in a step of an A-stable method: the theta method with 0.499 has it. */
static const double telling_growth = 1e-3;

/* How the report speaks of a row of weights. */
typedef struct row_voice {
    size_t weights;
    const char *key, *label, *subject, *function;
} row_voice;

static const row_voice voices[] = {{RK_B, "", "", "The scheme", "R"},
                                   {RK_BHAT, "embedded_", "Embedded ", "The second row", "Rhat"}};

/* Takes over the value. Without a label it is left out of the report. */
static void add(analysis *found, const row_voice *voice, const char *key, json_t *value, const char *label,
                const char *cell) {
    char name[LABEL_BYTES];
    snprintf(name, sizeof name, "%s%s", voice->key, key);
    analysis_set(found, name, value);
    if (!label)
        return;
    snprintf(name, sizeof name, "%s%s", voice->label, label);
    if (*voice->label && label[1] >= 'a')
        name[strlen(voice->label)] += 'a' - 'A';
    analysis_show(found, name, "%s", cell);
}

static void add_flag(analysis *found, const row_voice *voice, const char *key, const char *label,
                     bool value) {
    add(found, voice, key, json_boolean(value), label, value ? "yes" : "no");
}

static void add_size(analysis *found, const row_voice *voice, const char *key, const char *label,
                     double value) {
    char cell[32] = "unbounded";
    if (isfinite(value))
        snprintf(cell, sizeof cell, "%.6g", value);
    add(found, voice, key, json_double(value), label, cell);
}

static void add_verdicts(analysis *found, const row_voice *voice, const rational *r,
                         const linear_stability *s) {
    char cell[64] = "no";
    if (s->a_stable)
        snprintf(cell, sizeof cell, "yes");
    else if (s->left_poles > 0)
        snprintf(cell, sizeof cell, "no: a pole has Re z < 0");
    else if (s->excess > 0 && isfinite(s->excess))
        snprintf(cell, sizeof cell, "no: |R(iy)| reaches 1 + %.2g", s->excess);
    add(found, voice, "a_stable", json_boolean(s->a_stable), "A-stable", cell);
    add_flag(found, voice, "l_stable", "L-stable", s->l_stable);
    add_size(found, voice, "r_infinity", "R(infinity)", r->at_infinity);
    /* Rounded down, so that only an A-stable method shows 90. */
    snprintf(cell, sizeof cell, "%.6g degrees", floor(s->angle * 1e4) / 1e4);
    const bool is_news = !s->a_stable;
    add(found, voice, "stability_angle", json_double(s->angle), is_news ? "Stability angle" : NULL, cell);
    add_size(found, voice, "max_on_imaginary_axis", NULL, 1 + s->excess);
    const bool is_main = voice->weights == RK_B;
    add_size(found, voice, "real_stability", is_main ? "Real stability" : NULL, s->real_length);
    add_size(found, voice, "imaginary_stability", is_main ? "Imaginary stability" : NULL,
             s->imaginary_length);
    const order_verdict *v = is_main ? &found->main : &found->embedded;
    if (s->a_stable && s->excused > (v->beyond_digits ? r->method->noise : telling_growth))
        analysis_warn(
            found, "%s is A-stable only as far as its digits are right: as typed, |R(iy)| reaches 1 + %.2g.",
            voice->subject, s->excused);
    if (r->forgiven > 0)
        analysis_warn(found,
                      "%s has R(infinity) = %.6g if a term of the numerator is taken for 0. It is %.0e of "
                      "the denominator's last, which is more than the digits account for.",
                      voice->subject, r->at_infinity, r->forgiven);
    if (r->infinity_uncertainty > loose_uncertainty)
        analysis_warn(found, "%s has R(infinity) = %g only to within %.1g: it takes more digits to be sure.",
                      voice->subject, r->at_infinity, r->infinity_uncertainty);
}

static void add_function(analysis *found, const row_voice *voice, const rational *r) {
    static const char *const keys[] = {"stability_numerator", "stability_denominator"};
    text words = {0};
    for (size_t part = 0; part < 2; part++) {
        text_add(&words, part == NUMERATOR ? "(" : ") / (");
        add(found, voice, keys[part], polynomial_describe(r->terms[part], r->degree[part], &words), NULL,
            NULL);
    }
    text_add(&words, ")");
    char lead[32];
    snprintf(lead, sizeof lead, "  %s(z) = ", voice->function);
    text_add(&found->details, "\n");
    text_add_paragraph(&found->details, lead, text_string(&words));
    found->failed |= words.failed;
    text_free(&words);
}

static completed add_row(const evs_scheme *tableau, const row_voice *voice, const rounding *digits,
                         analysis *found) {
    rk_method m;
    rational r = {0};
    linear_stability s;
    completed done = method_start(&m, tableau, voice->weights, digits, found) && rational_start(&r, &m) &&
                     rational_stability(&r, &s);
    if (done) {
        add_verdicts(found, voice, &r, &s);
        add_function(found, voice, &r);
        add_flag(found, voice, "stiffly_accurate", "Stiffly accurate", method_is_stiffly_accurate(&m));
    }
    if (done && voice->weights == RK_B) {
        const rounding observed = rounding_observed(digits, &found->main);
        const double ssp = method_ssp(&m, 4 * rounding_slack(&observed));
        done = !isnan(ssp);
        add_size(found, voice, "ssp", "SSP coefficient", ssp);
        analysis_add_count(found, "stage_order", "Stage order",
                           found->wrong_node ? 0 : method_stage_order(&m));
        add_flag(found, voice, "symplectic", "Symplectic", method_is_symplectic(&m));
    }
    rational_free(&r);
    method_free(&m);
    return done;
}

/* The names of Kennedy and Carpenter (2016): S for one value on the diagonal, E for an explicit first stage.
 */
static const char *structure_name(const evs_scheme *tableau, const rounding *r) {
    if (tableau_structure(tableau) == RK_FULLY_IMPLICIT)
        return "full";
    const size_t last = tableau_stages(tableau) - 1, first = number_is_zero(tableau_entry(tableau, 0, 0));
    bool singly = true;
    for (size_t i = first; i < last; i++)
        singly &= rounding_agree(r, tableau_entry(tableau, i, i), tableau_entry(tableau, last, last));
    static const char *const names[2][2] = {{"DIRK", "SDIRK"}, {"EDIRK", "ESDIRK"}};
    return names[first][singly];
}

completed implicit_analyse(const evs_scheme *tableau, const rounding *r, analysis *found) {
    const char *structure = structure_name(tableau, r);
    add(found, voices, "structure", json_string(structure), "Implicit", structure);
    return add_row(tableau, &voices[0], r, found) &&
           (!found->has_embedded || add_row(tableau, &voices[1], r, found));
}
