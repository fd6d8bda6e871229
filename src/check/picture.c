/* The picture of `check --plot`: a row for stability regions, one for stencils, and one for filters. */
#include "base/error.h"
#include "base/host.h"
#include "base/plot.h"
#include "base/settings.h"
#include "check/outline.h"
#include "scheme/result.h"
#include "scheme/spectrum/spectrum.h"

#include <complex.h>
#include <evoscheme/check.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lengths in pixels. Legends stand to the right of their row, where they can cover nothing. */
enum { LEFT = 85, TOP = 45, BOTTOM = 65, REGION = 440, PANEL = 280, LEGEND_ROW = 18, LEGEND_LETTER = 8 };
enum {
    LEGEND_GAP = 15,
    LEGEND_SAMPLE = 70,
    WAVENUMBERS = 240,
    DASH_TYPES = 5,
    MOST_DOTS = 2000,
    TRACE_STRIDE = 8
};

/* The reach of a picture that holds only half-planes, and the opacity of all shading together. */
static const double half_plane_reach = 5, shading = 0.3;

#define WAVENUMBER_AXIS                                                                                      \
    "unset zeroaxis\nset xrange [0:pi]\nset xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, 'π' pi)\n"
#define ERROR_AXIS "unset ylabel\nset logscale y\nset format y '%.0e'\nset yrange [1e-8:2]\n"

typedef struct picture {
    const evs_scheme *const *schemes;
    portrait *portraits;
    size_t count;
    const evs_spectrum *spectrum; /* may be NULL */
    double *steps;                /* each scheme's largest on it */
    text data;                    /* a block $s<index> for each scheme, and $f<index> for its shading */
    size_t stencils, oscillators; /* the latter are counted among the former */
    size_t filters;
    double largest_gain; /* of the filters */
    size_t longest_name;
    outline_window window;
    bool shaded;           /* some region is unbounded, so an edge alone would not say which side is stable */
    bool dissipates;       /* some stencil is not symmetric */
    double highest, worst; /* of the stencils: the largest real part of k*h, and imaginary part in size */
    int width, height;
    int region_width, region_height;
} picture;

typedef enum picture_row { ROW_REGIONS, ROW_STENCILS, ROW_FILTERS } picture_row;

static picture_row row_of(const picture *p, size_t i) {
    return !p->portraits[i].respond ? ROW_REGIONS : p->portraits[i].derivative ? ROW_STENCILS : ROW_FILTERS;
}

/* Lines of kh, the modulus of a filter's response, and its error. */
static void add_response(picture *p, const portrait *filter) {
    for (int i = 0; i <= WAVENUMBERS; i++) {
        const double kh = M_PI * i / WAVENUMBERS;
        const wave_response response = filter->respond(filter->state, kh);
        const double gain = cabs(response.ratio), deviation = cabs(response.ratio - 1);
        const bool is_sound = isfinite(gain) && response.noise < 1e-3;
        p->largest_gain = is_sound ? fmax(p->largest_gain, gain) : p->largest_gain;
        text_printf(&p->data, "%.6g,%.6g,", kh, is_sound ? gain : 0);
        if (is_sound && deviation > response.noise)
            text_printf(&p->data, "%.6g\n", deviation);
        else
            text_add(&p->data, "NaN\n");
    }
}

/* Lines of kh, both parts of k*h, and the derivative's relative error. The M-th derivative's response is
 * (i k*h)^M, so that all derivatives share the exact line k*h = kh. */
static void add_wavenumbers(picture *p, const portrait *stencil) {
    const double derivative = (double)stencil->derivative;
    for (int i = 1; i <= WAVENUMBERS; i++) {
        const double kh = M_PI * i / WAVENUMBERS;
        const wave_response response = stencil->respond(stencil->state, kh);
        const double complex ratio = response.ratio;
        const double noise = response.noise;
        const bool is_real = fabs(cimag(ratio)) <= noise;
        const double complex modified = kh * cpow(is_real ? creal(ratio) : ratio, 1 / derivative);
        const double deviation = cabs(ratio - 1);
        if (!isfinite(deviation) || !(noise < 1e-3)) {
            text_printf(&p->data, "%.6g,NaN,NaN,NaN\n", kh);
            continue;
        }
        p->dissipates |= !is_real;
        p->highest = fmax(p->highest, creal(modified));
        p->worst = fmax(p->worst, fabs(cimag(modified)));
        text_printf(&p->data, "%.6g,%.6g,%.6g,", kh, creal(modified), cimag(modified));
        if (deviation > noise)
            text_printf(&p->data, "%.6g\n", deviation);
        else
            text_add(&p->data, "NaN\n");
    }
}

/* Adds a margin, and keeps a long thin region from leaving no room for the axes' numbers. */
static void frame_regions(picture *p) {
    outline_window *w = &p->window;
    const double reach = p->shaded ? half_plane_reach : 1;
    if (w->top == 0)
        *w = (outline_window){-reach, reach, reach};
    /* An unbounded region lies round its edge, and matters most in the left half-plane. */
    else if (p->shaded)
        *w = (outline_window){fmin(w->left, -w->top), fmax(w->right, w->top / 4), 1.15 * w->top};
    const double span = fmax(w->right - w->left, 2 * w->top);
    const double margin = span / 20;
    w->right += margin;
    w->left = fmin(w->left - margin, w->right - span * 0.6);
    w->top = fmax(w->top + margin, span / 5);
    const double scale = REGION / fmax(w->right - w->left, 2 * w->top);
    p->region_width = (int)lround(scale * (w->right - w->left));
    p->region_height = (int)lround(scale * 2 * w->top);
}

static void add_region(picture *p, size_t i) {
    text loops = {0};
    if (!outline_add(&loops, &p->portraits[i], p->window))
        text_add(&loops, "0,0\n0,0\n\n"); /* smaller than a pixel: only the origin is left */
    text_add(&p->data, text_string(&loops));
    if (p->shaded) {
        text_printf(&p->data, "END\n$f%zu << END\n", i);
        outline_add_polygon(&p->data, text_string(&loops));
    }
    p->data.failed |= loops.failed;
    text_free(&loops);
}

/* Whether the scheme has a step at which the spectrum can be drawn. */
static bool shows_spectrum(const picture *p, size_t i) {
    return p->spectrum && p->steps[i] > 0 && isfinite(p->steps[i]);
}

static void add_mirrored(text *out, double complex z, bool below) {
    text_printf(out, "%.6g,%.6g\n", creal(z), below ? -cimag(z) : cimag(z));
}

/* A block $c<index> for the curve, and $e<index> for the points. Of very many, the outermost are drawn. */
static void add_spectrum(picture *p, size_t i) {
    const evs_spectrum *s = p->spectrum;
    const bool few = s->all.count <= MOST_DOTS;
    text_printf(&p->data, "END\n$c%zu << END\n", i);
    for (int below = 0; s->trace && below < 2; below++, text_add(&p->data, "\n"))
        for (size_t k = 0; k <= TRACE_INTERVALS; k += TRACE_STRIDE)
            add_mirrored(&p->data, p->steps[i] * s->trace[k], below);
    text_printf(&p->data, "END\n$e%zu << END\n", i);
    for (size_t k = 0; k < 2 * (few ? s->all.count : s->tip_count); k++)
        add_mirrored(&p->data, p->steps[i] * (few ? s->all.points : s->tips)[k / 2], k % 2);
}

static void fit_spectrum(picture *p, size_t i) {
    for (size_t k = 0; k < p->spectrum->tip_count; k++) {
        p->window.left = fmin(p->window.left, p->steps[i] * creal(p->spectrum->tips[k]));
        p->window.top = fmax(p->window.top, p->steps[i] * cimag(p->spectrum->tips[k]));
    }
    p->longest_name = (size_t)fmax((double)p->longest_name, strlen("spectrum, h = 1.234e-05"));
}

static void draw_spectrum(text *script, const picture *p, size_t i, size_t colour) {
    const evs_spectrum *s = p->spectrum;
    if (s->trace)
        text_printf(
            script,
            ", $c%zu using 1:2 with lines linetype %zu linewidth 1 dashtype '-' title 'spectrum, h = %.4g'",
            i, colour, p->steps[i]);
    if (s->all.count)
        text_printf(script, ", $e%zu using 1:2 with points linetype %zu pointtype 7 pointsize 0.3 ", i,
                    colour);
    if (s->all.count)
        text_printf(script, s->trace ? "notitle" : "title 'spectrum, h = %.4g'", p->steps[i]);
}

static void add_blocks(picture *p) {
    for (size_t i = 0; i < p->count; i++) {
        const evs_scheme *scheme = p->schemes[i];
        if (strlen(scheme->name) > p->longest_name)
            p->longest_name = strlen(scheme->name);
        p->oscillators += p->portraits[i].in_time;
        p->stencils += row_of(p, i) == ROW_STENCILS;
        p->filters += row_of(p, i) == ROW_FILTERS;
        if (row_of(p, i) == ROW_REGIONS)
            p->shaded |= outline_fit(&p->portraits[i], &p->window);
        if (shows_spectrum(p, i))
            fit_spectrum(p, i);
    }
    frame_regions(p);
    for (size_t i = 0; i < p->count; i++) {
        text_printf(&p->data, "$s%zu << END\n", i);
        if (row_of(p, i) == ROW_FILTERS)
            add_response(p, &p->portraits[i]);
        else if (row_of(p, i) == ROW_STENCILS)
            add_wavenumbers(p, &p->portraits[i]);
        else
            add_region(p, i);
        if (shows_spectrum(p, i))
            add_spectrum(p, i);
        text_add(&p->data, "END\n");
    }
}

/* gnuplot keeps a legend no taller than its frame, and starts another column. */
static int legend_rows(int frame_height) {
    return frame_height / LEGEND_ROW - 1;
}

/* Puts the next plot's frame at these pixels from the top left, with or without the legend beside it. */
static void place(text *script, const picture *p, int x, int y, int width, int height, bool legend) {
    const double across = p->width;
    const double down = p->height;
    text_printf(script,
                "set lmargin at screen %.5f\nset rmargin at screen %.5f\n"
                "set tmargin at screen %.5f\nset bmargin at screen %.5f\nunset key\n",
                x / across, (x + width) / across, 1 - y / down, 1 - (y + height) / down);
    if (legend)
        text_printf(script, "set key at screen %.5f,%.5f top left Left reverse samplen 3 maxrows %d\n",
                    (x + width + LEGEND_GAP) / across, 1 - y / down, legend_rows(height));
}

/* Ends a plot command with that column of every scheme in a row. */
static void add_curves(text *script, const picture *p, picture_row row, int column) {
    size_t drawn = 0;
    for (size_t i = 0; i < p->count; i++) {
        if (row_of(p, i) != row)
            continue;
        text_printf(script, "%s$s%zu using 1:%d with lines linetype %zu dashtype %zu title ",
                    drawn ? ", " : "", i, column, drawn % PLOT_COLOURS + 1,
                    drawn / PLOT_COLOURS % DASH_TYPES + 1);
        if (*p->schemes[i]->name)
            plot_quote(script, p->schemes[i]->name);
        else
            text_printf(script, "'scheme %zu'", i + 1);
        if (shows_spectrum(p, i))
            draw_spectrum(script, p, i, drawn % PLOT_COLOURS + 1);
        drawn++;
    }
    text_add(script, "\n");
}

static void draw_regions(text *script, const picture *p) {
    place(script, p, LEFT, TOP, p->region_width, p->region_height, true);
    text_printf(script,
                "set title 'Stability regions%s'\nset xlabel 'Re(hλ)'\nset ylabel 'Im(hλ)'\n"
                "set zeroaxis linetype 1 linewidth 0.7 linecolor rgb '#555555'\n"
                "set xrange [%.6e:%.6e]\nset yrange [%.6e:%.6e]\nplot ",
                p->shaded ? " (shaded)" : "", p->window.left, p->window.right, -p->window.top, p->window.top);
    for (size_t i = 0, drawn = 0; p->shaded && i < p->count; i++)
        if (row_of(p, i) == ROW_REGIONS)
            text_printf(script,
                        "$f%zu using 1:2 with filledcurves closed linetype %zu "
                        "fillstyle transparent solid %.3f noborder notitle, ",
                        i, drawn++ % PLOT_COLOURS + 1,
                        shading / (double)(p->count - p->stencils - p->filters + 1));
    add_curves(script, p, ROW_REGIONS, 2);
}

static void draw_stencils(text *script, const picture *p, int y) {
    const double limit = 2 * M_PI; /* a compact scheme may have a pole */
    /* Oscillations in time are drawn as waves are, with the frequency for the wavenumber. */
    const bool in_time = p->oscillators == p->stencils;
    const char *k = in_time ? "ω" : "k";
    text_printf(script, "set xlabel '%sh%s'\n", k, p->oscillators && !in_time ? " or ωh" : "");
    text_add(script, WAVENUMBER_AXIS);
    place(script, p, LEFT, y, PANEL, PANEL, false);
    text_printf(script,
                "set title 'Modified %s'\nset ylabel 'Re(%s*h)'\nset yrange [0:%.6e]\n"
                "set label 'exact' at 2.75,2.95 right textcolor rgb '#555555'\n"
                "plot x linewidth 1 dashtype 2 linecolor rgb '#555555', ",
                in_time ? "frequency" : "wavenumber", k, fmin(fmax(p->highest, M_PI), limit));
    add_curves(script, p, ROW_STENCILS, 2);
    text_add(script, "unset label\n");
    int x = 2 * LEFT + PANEL;
    if (p->dissipates) {
        const double reach = fmin(1.05 * p->worst, limit);
        place(script, p, x, y, PANEL, PANEL, false);
        text_printf(script, "set title 'Dissipation'\nset ylabel 'Im(%s*h)'\nset yrange [%.6e:%.6e]\nplot ",
                    k, -reach, reach);
        add_curves(script, p, ROW_STENCILS, 3);
        x += LEFT + PANEL;
    }
    place(script, p, x, y, PANEL, PANEL, true);
    text_printf(script, "set title 'Relative error of the %s'\n", in_time ? "frequency" : "derivative");
    text_add(script, ERROR_AXIS "plot ");
    add_curves(script, p, ROW_STENCILS, 4);
}

static void draw_filters(text *script, const picture *p, int y) {
    const double limit = 4; /* a compact filter may have a pole */
    text_add(script, "set xlabel 'kh'\nunset logscale y\nset format y\n" WAVENUMBER_AXIS);
    place(script, p, LEFT, y, PANEL, PANEL, false);
    text_printf(script, "set title 'Response'\nset ylabel 'Amplitude factor'\nset yrange [0:%.6e]\nplot ",
                1.05 * fmin(fmax(p->largest_gain, 1), limit));
    add_curves(script, p, ROW_FILTERS, 2);
    place(script, p, 2 * LEFT + PANEL, y, PANEL, PANEL, true);
    text_add(script, "set title 'Error of the response'\n" ERROR_AXIS "plot ");
    add_curves(script, p, ROW_FILTERS, 3);
}

/* Makes room below the picture for a row of frames and the legend of its curves, if it has any. */
static void add_row(picture *p, int frames_width, int frame_height, size_t curves) {
    if (!curves)
        return;
    const int columns = ((int)curves - 1) / legend_rows(frame_height) + 1;
    const int legend = columns * (LEGEND_SAMPLE + LEGEND_LETTER * (int)p->longest_name);
    p->width = (int)fmax(p->width, frames_width + LEGEND_GAP + legend);
    p->height += TOP + frame_height + BOTTOM;
}

static void draw(text *script, picture *p) {
    add_row(p, LEFT + p->region_width, p->region_height,
            (p->count - p->stencils - p->filters) * (p->spectrum ? 2 : 1));
    const int upper = p->height;
    add_row(p, (LEFT + PANEL) * (p->dissipates ? 3 : 2), PANEL, p->stencils);
    const int middle = p->height;
    add_row(p, (LEFT + PANEL) * 2, PANEL, p->filters);
    plot_start(script, p->width, p->height);
    text_add(script, text_string(&p->data));
    script->failed |= p->data.failed;
    text_add(script, "set multiplot\n");
    if (upper)
        draw_regions(script, p);
    if (p->stencils)
        draw_stencils(script, p, upper + TOP);
    if (p->filters)
        draw_filters(script, p, middle + TOP);
    text_add(script, "unset multiplot\n");
}

static evs_status portray(picture *p, size_t i, evs_error *error) {
    evs_scheme *scheme = NULL;
    TRY(scheme_recovered(p->schemes[i], &scheme, error));
    analysis found = {0};
    const analysis_rules rules = {.find_suspects = true, .spectrum = p->spectrum};
    const completed done = scheme->family->portray(scheme, &p->portraits[i]) &&
                           (!p->spectrum || analysis_run(&found, scheme, &rules, NULL) == EVS_OK);
    p->steps[i] = analysis_number(&found, "max_step");
    analysis_free(&found);
    evs_scheme_free(scheme);
    return done ? EVS_OK : OUT_OF_MEMORY(error);
}

evs_status evs_check_plot(const evs_scheme *const *schemes, size_t count, evs_result **result,
                          evs_error *error) {
    return evs_check_plot_with(schemes, count, NULL, result, error);
}

evs_status evs_check_plot_with(const evs_scheme *const *schemes, size_t count, const evs_check_rules *rules,
                               evs_result **result, evs_error *error) {
    HOST_GUARD;
    CLEAR_OUTPUT(result, error);
    evs_check_rules asked = EVS_CHECK_RULES_DEFAULTS;
    TRY(settings_read(&asked, rules, error));
    if (!schemes || !count)
        return REFUSE(error, "there is no scheme to draw");
    for (size_t i = 0; i < count; i++)
        if (!schemes[i])
            return REFUSE(error, "scheme %zu is NULL", i + 1);
    evs_result *drawing = result_new(NULL);
    if (!drawing)
        return OUT_OF_MEMORY(error);
    picture p = {.schemes = schemes,
                 .portraits = calloc(count, sizeof *p.portraits),
                 .count = count,
                 .spectrum = asked.spectrum,
                 .steps = calloc(count, sizeof *p.steps),
                 .longest_name = strlen("scheme 10")};
    evs_status status = p.portraits && p.steps ? EVS_OK : OUT_OF_MEMORY(error);
    for (size_t i = 0; status == EVS_OK && i < count; i++)
        status = portray(&p, i, error);
    text script = {0};
    if (status == EVS_OK) {
        add_blocks(&p);
        draw(&script, &p);
        status = plot_run(&script, NULL, &drawing->report, NULL, error);
    }
    for (size_t i = 0; p.portraits && i < count; i++)
        free(p.portraits[i].state);
    free(p.portraits);
    free(p.steps);
    text_free(&script);
    text_free(&p.data);
    if (status == EVS_OK)
        return result_finish(drawing, status, result, error);
    evs_result_free(drawing);
    return status;
}
