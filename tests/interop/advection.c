/* u_t + u_x = 0 on [0, 1], from the exports `space` and `stepper` alone.
 *
 * advection PROBLEM CELLS CFL TIME prints the steps, the final error, and the largest and the final energy as
 * shares of the first.
 *
 *   wave      a wave flows in, and the stepper carries its inflow along
 *   sampled   the same, with the inflow evaluated at each stage's time
 *   noise     random values, and nothing flows in
 *   periodic  random values, under the interior stencil alone */
#include "space.h"
#include "stepper.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* After the n values of u come the inflow g, g' and g''. */
enum { CARRIED = 3 };

typedef struct problem {
    size_t n;
    double h;
    bool periodic, has_wave, sampled;
} problem;

static const double frequency = 8 * M_PI;

/* A derivative of the inflow. The solution is u(x, t) = g(t - x). */
static double inflow(const problem *p, int derivative, double t) {
    return p->has_wave ? pow(frequency, derivative) * sin(frequency * t + derivative * M_PI / 2) : 0;
}

static void add_slope(double t, const double *u, double *sum, void *user) {
    const problem *p = user;
    const double *g = u + p->n;
    space_add(p->n, -1 / p->h, u, sum);
    sum[0] -= (u[0] - (p->sampled ? inflow(p, 0, t) : g[0])) / (p->h * space_norm[0]);
    for (size_t k = 0; k < CARRIED; k++)
        sum[p->n + k] += k + 1 < CARRIED ? g[k + 1] : inflow(p, CARRIED, t);
}

static void add_periodic_slope(double t, const double *u, double *sum, void *user) {
    (void)t;
    const problem *p = user;
    const long n = (long)p->n;
    for (long i = 0; i < n; i++)
        for (size_t k = 0; k < space_points; k++)
            sum[i] -= space_weights[k] * u[(i + n + space_offsets[k]) % n] / p->h;
}

#ifdef PLAIN_TABLEAU
/* For comparison, a method that has no storage form. */
static void stepper_step(void (*add)(double, const double *, double *, void *), void *user, size_t n,
                         double t, double dt, double *u, double *stage) {
    double *k = stage + n;
    memset(k, 0, stepper_stages * n * sizeof *k);
    for (size_t i = 0; i < stepper_stages; i++) {
        memcpy(stage, u, n * sizeof *u);
        for (size_t j = 0; j < i * n; j++)
            stage[j % n] += dt * stepper_A[i][j / n] * k[j];
        add(t + stepper_c[i] * dt, stage, k + i * n, user);
    }
    for (size_t j = 0; j < stepper_stages * n; j++)
        u[j % n] += dt * stepper_b[j / n] * k[j];
}

enum { ARRAYS = 2 + stepper_stages };
#else
enum { ARRAYS = 2 };
#endif

static double norm_at(const problem *p, size_t i) {
    const size_t from_end = i < p->n - 1 - i ? i : p->n - 1 - i;
    return p->h * (from_end < space_rows && !p->periodic ? space_norm[from_end] : 1);
}

static double energy(const problem *p, const double *u) {
    double sum = 0;
    for (size_t i = 0; i < p->n; i++)
        sum += norm_at(p, i) * u[i] * u[i];
    return sum;
}

int main(int argc, char **argv) {
    if (argc != 5)
        return 2;
    const size_t cells = strtoul(argv[2], NULL, 10);
    problem p = {.h = 1 / (double)cells,
                 .periodic = strcmp(argv[1], "periodic") == 0,
                 .sampled = strcmp(argv[1], "sampled") == 0};
    p.n = cells + !p.periodic;
    p.has_wave = p.sampled || strcmp(argv[1], "wave") == 0;
    const double dt = strtod(argv[3], NULL) * p.h;
    const long steps = lround(strtod(argv[4], NULL) / dt);

    const size_t size = p.n + CARRIED;
    double *u = calloc(ARRAYS * size, sizeof *u);
    if (!u)
        return 3;
    for (size_t i = 0; i < p.n; i++)
        u[i] = p.has_wave ? inflow(&p, 0, -(double)i * p.h) : drand48() - 0.5;
    const double first = energy(&p, u);
    double now = first, largest = 0;
    long step = 0;
    for (; step < steps && now < 1e100; step++) {
        for (int k = 0; k < CARRIED; k++)
            u[p.n + (size_t)k] = inflow(&p, k, (double)step * dt);
        stepper_step(p.periodic ? add_periodic_slope : add_slope, &p, size, (double)step * dt, dt, u,
                     u + size);
        now = energy(&p, u);
        largest = now <= largest ? largest : now;
    }

    for (size_t i = 0; i < p.n; i++)
        u[i] -= inflow(&p, 0, (double)step * dt - (double)i * p.h);
    printf("%ld %.17g %.17g %.17g\n", step, sqrt(energy(&p, u)), largest / first, now / first);
    free(u);
}
