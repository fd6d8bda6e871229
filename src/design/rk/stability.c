/* Limits that keep the stability polynomial R within the unit circle along an axis, out to a radius.
 *
 * Each is a polynomial in t on [0, 1] that must not be positive, and is held at its true peaks: fixed sample
 * points would let it overshoot between them, and one overshoot ends the interval. */
#include "design/rk/system.h"

#include <math.h>

enum { TERMS = MAX_SEARCH_STAGES + 1, SAMPLES_PER_DEGREE = 8 };

/* Limits swing with the high powers of the radius, so they get less weight than the order conditions. */
static const double limit_weight = 0.03;

typedef struct growth {
    size_t degree, order;
    double coefficient[TERMS];              /* up to the order, the 1 / k! that they will have */
    double right[TERMS][MAX_SEARCH_STAGES]; /* A^k 1 */
    double left[TERMS][MAX_SEARCH_STAGES];  /* b A^k */
} growth;

static void find_growth(const rk_system *s, growth *g) {
    const size_t n = g->degree = rk_main_stages(&s->task->goal);
    g->order = s->task->goal.order;
    g->coefficient[0] = 1;
    for (size_t k = 0; k < n; k++) {
        double sum = 0;
        for (size_t i = 0; i < n; i++) {
            g->right[k][i] = k == 0;
            g->left[k][i] = k ? 0 : s->x[s->b + i];
            for (size_t j = 0; k && j < i; j++)
                g->right[k][i] += s->x[tableau_index(i, j)] * g->right[k - 1][j];
            for (size_t j = i + 1; k && j < n; j++)
                g->left[k][i] += g->left[k - 1][j] * s->x[tableau_index(j, i)];
            sum += g->left[k][i];
        }
        g->coefficient[k + 1] = k < g->order ? g->coefficient[k] / (double)(k + 1) : sum;
    }
}

static void add_coefficient_slopes(rk_system *s, const growth *g, size_t k, double weight) {
    for (size_t i = 0; i < g->degree; i++) {
        s->row[s->b + i] += weight * g->right[k - 1][i];
        for (size_t m = 0; m + 2 <= k; m++)
            for (size_t j = 0; j < i; j++)
                s->row[tableau_index(i, j)] += weight * g->left[m][i] * g->right[k - 2 - m][j];
    }
}

/* Real: side * R(-r t) - 1, which for side 1 is divided by t. Imaginary: |R(i r sqrt(t))|^2 - 1, divided by
 * the power of t that the order makes it start with. */
typedef struct bound {
    rk_demand demand;
    int side;
    double radius;
    bool radius_is_free;
    size_t lowest; /* the power of t divided out */
    double term[TERMS];
} bound;

static double sign_of(size_t power) {
    return power % 2 ? -1 : 1;
}

static void fill_terms(const growth *g, bound *q) {
    const double stretch = q->demand == DEMAND_REAL ? -q->radius : q->radius * q->radius;
    double power = 1;
    for (size_t m = 0; m <= g->degree; m++) {
        double sum = q->demand == DEMAND_REAL ? q->side * g->coefficient[m] : 0;
        for (size_t j = 0; q->demand != DEMAND_REAL && j <= g->degree && j <= 2 * m; j++)
            sum +=
                2 * m - j <= g->degree ? sign_of(j + m) * g->coefficient[j] * g->coefficient[2 * m - j] : 0;
        q->term[m] = sum * power - (m == 0);
        power *= stretch;
    }
}

static double derivative_at(const growth *g, const bound *q, size_t derivative, double t) {
    double sum = 0;
    for (size_t m = g->degree + 1; m-- > q->lowest + derivative;)
        sum = sum * t + q->term[m] * (derivative ? (double)(m - q->lowest) : 1);
    return sum;
}

static void add_point(rk_system *s, const growth *g, const bound *q, double t) {
    const bool real = q->demand == DEMAND_REAL;
    double along[TERMS] = {0}; /* the slopes along R's coefficients */
    double power = limit_weight * pow(q->radius, (double)(real ? q->lowest : 2 * q->lowest));
    double t_power = limit_weight;
    for (size_t m = q->lowest; s->out->slopes && m <= g->degree; m++) {
        if (real)
            along[m] = q->side * sign_of(m) * power;
        for (size_t j = 0; !real && j <= g->degree && j <= 2 * m; j++)
            along[j] += 2 * m - j <= g->degree ? 2 * sign_of(j + m) * g->coefficient[2 * m - j] * power : 0;
        if (q->radius_is_free)
            s->row[s->radius] += (double)(real ? m : 2 * m) * q->term[m] * t_power;
        power *= t * (real ? q->radius : q->radius * q->radius);
        t_power *= t;
    }
    for (size_t k = g->order + 1; s->out->slopes && k <= g->degree; k++)
        add_coefficient_slopes(s, g, k, along[k]);
    rk_add_limit(s, q->demand, limit_weight * (derivative_at(g, q, 0, t) + 100 * rk_margin(&s->task->goal)));
}

static void add_bound(rk_system *s, const growth *g, bound q) {
    fill_terms(g, &q);
    const size_t samples = SAMPLES_PER_DEGREE * g->degree;
    double before = 0;
    bool was_rising = derivative_at(g, &q, 1, 0) > 0;
    size_t peaks = 0;
    for (size_t i = 1; i <= samples && peaks < g->degree; i++) {
        /* Denser towards the ends, as the peaks are. */
        const double even = (double)i / (double)samples, t = even * even * (3 - 2 * even);
        const bool rising = derivative_at(g, &q, 1, t) > 0;
        if (was_rising && !rising) {
            double low = before, high = t;
            for (int step = 0; step < 22; step++)
                *(derivative_at(g, &q, 1, (low + high) / 2) > 0 ? &low : &high) = (low + high) / 2;
            add_point(s, g, &q, low);
            peaks++;
        }
        was_rising = rising;
        before = t;
    }
    if (q.demand == DEMAND_IMAGINARY)
        add_point(s, g, &q, 0);
    add_point(s, g, &q, 1);
}

static void add_axis(rk_system *s, const growth *g, rk_demand demand, double least, bool maximised) {
    if (maximised && least > 0) {
        if (s->out->slopes)
            s->row[s->radius] = -1;
        rk_add_limit(s, demand, log(least) - s->x[s->radius]);
    }
    const double radius = maximised ? exp(s->x[s->radius]) : least;
    if (radius > 0 && demand == DEMAND_IMAGINARY) {
        add_bound(s, g, (bound){demand, 1, radius, maximised, .lowest = g->order / 2 + 1});
    } else if (radius > 0) {
        add_bound(s, g, (bound){demand, 1, radius, maximised, .lowest = 1});
        add_bound(s, g, (bound){demand, -1, radius, maximised, .lowest = 0});
    }
}

void rk_add_stability(rk_system *s) {
    const rk_goal *goal = &s->task->goal;
    const bool real = goal->objective == OBJECTIVE_REAL, imaginary = goal->objective == OBJECTIVE_IMAGINARY;
    if (!real && !imaginary && goal->min_real <= 0 && goal->min_imaginary <= 0)
        return;
    growth g;
    find_growth(s, &g);
    add_axis(s, &g, DEMAND_REAL, goal->min_real, real);
    add_axis(s, &g, DEMAND_IMAGINARY, goal->min_imaginary, imaginary);
}
