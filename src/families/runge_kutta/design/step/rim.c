#include "families/runge_kutta/design/step/rim.h"

#include <stdlib.h>
#include <string.h>

static double cross(double complex a, double complex b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static bool is_star_shaped(const evs_spectrum *s) {
    static const double rounding = 1e-12;
    if (s->all.count || !s->trace || cimag(s->trace[1]) == 0 || cimag(s->trace[TRACE_INTERVALS]) != 0 ||
        creal(s->trace[TRACE_INTERVALS]) == 0)
        return false;
    for (size_t i = 1; i < TRACE_INTERVALS; i++)
        if (cross(s->trace[i], s->trace[i + 1]) < -rounding * s->radius * s->radius)
            return false;
    return true;
}

static int leftwards_and_up(const void *first, const void *second) {
    const double complex a = *(const double complex *)first, b = *(const double complex *)second;
    return creal(a) != creal(b) ? (creal(a) < creal(b)) - (creal(a) > creal(b))
                                : (cimag(a) > cimag(b)) - (cimag(a) < cimag(b));
}

/* Andrew's monotone chain (Inf. Process. Lett. 9, 1979), in place, and then down to the real axis. */
static size_t keep_hull(double complex *v, size_t count) {
    qsort(v, count, sizeof *v, leftwards_and_up);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        while (kept > 1 && cross(v[kept - 1] - v[kept - 2], v[i] - v[kept - 1]) <= 0)
            kept--;
        if (v[i] != v[kept - 1])
            v[kept++] = v[i];
    }
    if (creal(v[kept - 1]) < 0 && cimag(v[kept - 1]) > 0) {
        v[kept] = creal(v[kept - 1]);
        kept++;
    }
    return kept;
}

completed rim_start(rim *r, const evs_spectrum *s) {
    const size_t traced = s->trace ? TRACE_INTERVALS : 0, count = 1 + traced + s->all.count;
    *r = (rim){.spectrum = s,
               .is_curve = is_star_shaped(s),
               .vertices = calloc(count + 1, sizeof *r->vertices),
               .lengths = calloc(count + 1, sizeof *r->lengths)};
    if (!r->vertices || !r->lengths)
        return false;
    for (size_t i = 1; i < count; i++)
        r->vertices[i] = (i <= traced ? s->trace[i] : s->all.points[i - 1 - traced]) / s->radius;
    r->count = r->is_curve ? count : keep_hull(r->vertices, count);
    for (size_t i = 1; i < r->count; i++)
        r->lengths[i] = r->lengths[i - 1] + cabs(r->vertices[i] - r->vertices[i - 1]);
    for (size_t i = 1; i < r->count; i++)
        r->lengths[i] /= r->lengths[r->count - 1];
    return true;
}

void rim_free(rim *r) {
    free(r->vertices);
    free(r->lengths);
}

/* A chord from 0 would be far more damped than the curve, so that is followed from its first vertex. */
double complex rim_at(const rim *r, double t) {
    const double start = r->is_curve ? r->lengths[1] : RIM_START, length = start + (1 - start) * t;
    size_t low = 0, high = r->count - 1;
    while (high - low > 1)
        *(r->lengths[(low + high) / 2] <= length ? &low : &high) = (low + high) / 2;
    const double span = r->lengths[high] - r->lengths[low];
    return r->vertices[low] +
           (span > 0 ? (length - r->lengths[low]) / span : 0) * (r->vertices[high] - r->vertices[low]);
}

/* Tips take turns with points on their rays, which crowd towards the ends as a polynomial's peaks do. */
double complex rim_sample(const rim *r, size_t k, size_t count) {
    const double u = (double)(k + 1) / (double)count;
    if (r->is_curve)
        return r->vertices[1 + (size_t)(u * (double)(r->count - 2))];
    const evs_spectrum *s = r->spectrum;
    const bool few = s->tip_count < count;
    const double complex tip = s->tips[few ? k % s->tip_count : k * s->tip_count / count] / s->radius;
    return few || k % 2 ? u * u * (3 - 2 * u) * tip : tip;
}
