#include "numerics/peak.h"

#include <assert.h>
#include <math.h>

/* Inverse quadratic interpolation through the last three points where it is monotonic, else bisection:
 * Chandrupatla, Adv. Eng. Softw. 28 (1997). `a` is the newest point, and `c` the one that it replaced. */
double crossing_between(real_function f, double level, graph_point a, graph_point b, double tolerance) {
    assert((a.value > level) != (b.value > level));
    for (double share = 0.5; fabs(b.x - a.x) > tolerance;) {
        const double least = tolerance / 2 / fabs(b.x - a.x);
        double x = a.x + fmin(fmax(share, least), 1 - least) * (b.x - a.x);
        if (x == a.x || x == b.x)
            x = nextafter(x, x == a.x ? b.x : a.x);
        if (x == a.x || x == b.x)
            break;
        const graph_point next = graph_at(f, x);
        const bool as_a = (next.value > level) == (a.value > level);
        const graph_point c = as_a ? a : b;
        b = as_a ? b : a;
        a = next;
        const double xi = (a.x - b.x) / (c.x - b.x), phi = (a.value - b.value) / (c.value - b.value);
        share = 0.5;
        if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi)
            share = (a.value - level) / (c.value - b.value) *
                    ((c.x - a.x) / (b.x - a.x) * (b.value - level) / (c.value - a.value) -
                     (c.value - level) / (b.value - a.value));
    }
    return a.value > level ? b.x : a.x;
}

/* Parabolic steps while they shrink, else golden sections: after Brent, Algorithms for Minimization without
 * Derivatives (1973), chapter 5. `top` is no lower than the other two, and may be one of them. */
static graph_point peak_between(real_function f, graph_point low, graph_point top, graph_point high,
                                double tolerance) {
    const double golden = (3 - sqrt(5)) / 2;
    double last_step = INFINITY, step_before = INFINITY;
    while (fmax(top.x - low.x, high.x - top.x) > 2 * tolerance) {
        const double left = low.x - top.x, right = high.x - top.x, wider = right > -left ? right : left;
        const double p = left * (top.value - high.value), q = right * (top.value - low.value);
        double step = left == 0 || right == 0 ? 0 : (left * p - right * q) / (2 * (p - q));
        if (!(fabs(step) < fabs(step_before) / 2))
            step = golden * wider;
        step_before = last_step;
        last_step = step;
        const graph_point next =
            graph_at(f, top.x + (fabs(step) < tolerance ? copysign(tolerance, wider) : step));
        if (next.value > top.value) {
            *(next.x > top.x ? &low : &high) = top;
            top = next;
        } else {
            *(next.x > top.x ? &high : &low) = next;
        }
    }
    return top;
}

/* The crowding is 3 u^2 - 2 u^3, which is near (1 - cos(pi u)) / 2 and cheaper. */
static graph_point take_sample(scan *s) {
    assert(s->intervals > 0 && s->end >= 0 && s->tolerance > 0);
    const double u = (double)s->taken++ / (double)s->intervals;
    return graph_at(s->f, s->end * (s->crowded ? u * u * (3 - 2 * u) : u));
}

bool scan_next_peak(scan *s, double floor, graph_point *peak) {
    if (!s->taken)
        s->before = s->now = take_sample(s);
    while (s->taken <= s->intervals + 1) {
        const graph_point before = s->before, now = s->now;
        const bool rose = s->taken == 1 || now.value > before.value;
        s->before = now;
        if (s->taken <= s->intervals)
            s->now = take_sample(s);
        else
            s->taken++;
        if (rose && now.value >= s->now.value) {
            *peak = now.value < floor ? now : peak_between(s->f, before, now, s->now, s->tolerance * s->end);
            return true;
        }
    }
    return false;
}

bool scan_next_zero(scan *s, double *x) {
    if (!s->taken)
        s->now = take_sample(s);
    while (s->taken <= s->intervals) {
        s->before = s->now;
        s->now = take_sample(s);
        if ((s->before.value > 0) != (s->now.value > 0)) {
            *x = crossing_between(s->f, 0, s->before, s->now, s->tolerance * s->end);
            return true;
        }
    }
    return false;
}
