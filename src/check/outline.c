/* The edge is followed between stable and unstable points of a lattice. The usual boundary locus would also
 * draw the loops of Adams methods along which one root has modulus 1 while another is larger. */
#include "check/outline.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = 320, BISECTIONS = 10, MOST_FIT_STEPS = 2000, FINEST_FIT = -40, COARSEST_FIT = 20 };

typedef struct lattice {
    const portrait *stepper;
    double spacing;
    long left, right, top; /* points beyond these count as unstable */
} lattice;

/* A stable point, and the way to an unstable neighbour. */
typedef struct crossing {
    long x, y, dx, dy;
} crossing;

/* Points stand half a cell off the imaginary axis, along which rounding would decide. */
static double complex place(const lattice *grid, double x, double y) {
    return (x + 0.5) * grid->spacing + y * grid->spacing * (double complex)I;
}

static bool is_stable(const lattice *grid, double complex z) {
    return grid->stepper->is_stable(grid->stepper->state, z);
}

static bool is_inside(const lattice *grid, long x, long y) {
    return x >= grid->left && x <= grid->right && labs(y) <= grid->top &&
           is_stable(grid, place(grid, (double)x, (double)y));
}

/* The next crossing, anticlockwise round the stable points. */
static crossing advance(const lattice *grid, crossing at) {
    const crossing ahead = {at.x - at.dy, at.y + at.dx, at.dx, at.dy};
    if (is_inside(grid, ahead.x + at.dx, ahead.y + at.dy))
        return (crossing){ahead.x + at.dx, ahead.y + at.dy, at.dy, -at.dx};
    return is_inside(grid, ahead.x, ahead.y) ? ahead : (crossing){at.x, at.y, -at.dy, at.dx};
}

static bool is_same(crossing a, crossing b) {
    return a.x == b.x && a.y == b.y && a.dx == b.dx && a.dy == b.dy;
}

static double complex locate(const lattice *grid, crossing at) {
    double complex stable = place(grid, (double)at.x, (double)at.y);
    double complex unstable = place(grid, (double)(at.x + at.dx), (double)(at.y + at.dy));
    for (int i = 0; i < BISECTIONS; i++) {
        const double complex middle = (stable + unstable) / 2;
        *(is_stable(grid, middle) ? &stable : &unstable) = middle;
    }
    return stable;
}

typedef enum loop_kind { NO_EDGE, NOT_CLOSED, ROUND_STABLE, ROUND_UNSTABLE } loop_kind;

/* Follows the edge from the origin. The window stays as it was unless that closes within so many steps. */
static loop_kind fit_loop(const lattice *grid, outline_window *window) {
    const bool on_left = is_inside(grid, -1, 0);
    if (on_left == is_inside(grid, 0, 0))
        return NO_EDGE;
    const crossing start = on_left ? (crossing){-1, 0, 1, 0} : (crossing){0, 0, -1, 0};
    outline_window wider = *window;
    crossing at = start;
    long left_turns = 0;
    for (int step = 0; step < MOST_FIT_STEPS; step++) {
        const double complex z = place(grid, (double)(at.x + at.dx), (double)(at.y + at.dy));
        wider = (outline_window){fmin(wider.left, creal(z)), fmax(wider.right, creal(z)),
                                 fmax(wider.top, cimag(z))};
        const crossing next = advance(grid, at);
        left_turns += at.dx * next.dy - at.dy * next.dx;
        at = next;
        if (is_same(at, start)) {
            *window = wider;
            return left_turns > 0 ? ROUND_STABLE : ROUND_UNSTABLE;
        }
    }
    return NOT_CLOSED;
}

bool outline_fit(const portrait *stepper, outline_window *window) {
    lattice grid = {.stepper = stepper};
    grid.right = grid.top = MOST_FIT_STEPS;
    grid.left = -grid.right;
    loop_kind kind = NO_EDGE;
    for (int power = FINEST_FIT; power <= COARSEST_FIT && kind < ROUND_STABLE; power++) {
        grid.spacing = ldexp(1, power);
        kind = fit_loop(&grid, window);
    }
    return kind == NOT_CLOSED || kind == ROUND_UNSTABLE;
}

static size_t point_index(const lattice *grid, long x, long y) {
    return (size_t)((y + grid->top) * (grid->right - grid->left + 1) + x - grid->left);
}

/* Marks each of the loop's crossings to the right in `drawn`, as that is how loops are found. */
static void add_loop(text *out, const lattice *grid, crossing start, bool *drawn) {
    crossing at = start;
    for (size_t step = 0;; step++, at = advance(grid, at)) {
        const double complex z = locate(grid, at);
        text_printf(out, "%.6g,%.6g\n", creal(z), cimag(z));
        if (step && is_same(at, start))
            break;
        drawn[point_index(grid, at.x, at.y)] |= at.dx == 1;
    }
    text_add(out, "\n");
}

size_t outline_add(text *out, const portrait *stepper, outline_window window) {
    lattice grid = {.stepper = stepper};
    grid.spacing = fmax(window.right - window.left, 2 * window.top) / CELLS;
    grid.left = lround(window.left / grid.spacing) - 2;
    grid.right = lround(window.right / grid.spacing) + 2;
    grid.top = lround(window.top / grid.spacing) + 2;
    bool *drawn = calloc(point_index(&grid, grid.right, grid.top) + 1, sizeof *drawn);
    out->failed |= !drawn;
    size_t loops = 0;
    for (long y = -grid.top; drawn && y <= grid.top; y++) {
        bool right_is_inside = false;
        for (long x = grid.right; x >= grid.left; x--) {
            const bool inside = is_inside(&grid, x, y);
            if (inside && !right_is_inside && !drawn[point_index(&grid, x, y)]) {
                add_loop(out, &grid, (crossing){x, y, 1, 0}, drawn);
                loops++;
            }
            right_is_inside = inside;
        }
    }
    free(drawn);
    return loops;
}

/* Each loop is reached from the first point and left for it, along a line that encloses nothing. */
void outline_add_polygon(text *out, const char *loops) {
    const size_t first_line = strcspn(loops, "\n") + 1;
    for (const char *at = loops, *end; (end = strstr(at, "\n\n")); at = end + 2) {
        text_add_bytes(out, at, (size_t)(end - at) + 1);
        text_add_bytes(out, loops, first_line);
    }
}
