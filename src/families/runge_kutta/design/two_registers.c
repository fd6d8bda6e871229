/* Row i of the tableau, with b as the last, holds B_i next to the diagonal and A_i in the first column. */
#include "families/runge_kutta/design/two_registers.h"

#include "families/runge_kutta/storage/storage.h"

static size_t place_of_a(size_t i) {
    return tableau_index(i, 0);
}

static size_t place_of_b(size_t i) {
    return tableau_index(i, i - 1);
}

static bool has_parameter(const rk_assumptions *assumptions, size_t stages, size_t i, size_t j) {
    (void)assumptions, (void)stages;
    return j == 0 || j + 1 == i;
}

static double row_sum(const double *x, size_t i) {
    double sum = 0;
    for (size_t j = 0; j < i; j++)
        sum += x[tableau_index(i, j)];
    return sum;
}

/* Keeps the nodes, which move by B_i d_i on y' = 1, where d_i = A_i d_(i-1) + 1. A stage's first entry gives
 * its A a random size, between 0 and -1 as in most methods that are stable far out. */
static void from_tableau(size_t stages, double *x) {
    static const double least_d = 0.2;
    double node = x[0], d = 1;
    for (size_t i = 2; i <= stages; i++) {
        const double next = row_sum(x, i), share = next != 0 ? x[place_of_a(i)] / next : 0;
        const double a = -fmin(fabs(share) * (double)i / 2, (1 - least_d) / d);
        d = a * d + 1;
        x[place_of_a(i)] = a;
        x[place_of_b(i)] = (next - node) / d;
        node = next;
    }
}

/* a_ij = a_(i-1)j + B_i A_i ... A_(j+2) */
static void to_tableau(size_t stages, double *x) {
    double carried[MAX_SEARCH_STAGES] = {1};
    for (size_t i = 2; i <= stages; i++) {
        const double a = x[place_of_a(i)];
        carried[i - 1] = 1;
        for (size_t j = 0; j + 1 < i; j++)
            x[tableau_index(i, j)] = x[tableau_index(i - 1, j)] + x[place_of_b(i)] * (carried[j] *= a);
    }
}

/* The same by columns from the right, as a_ij = B_(j+1) + A_(j+2) a_i(j+1), which needs no room. Rows are
 * taken from the last, since each overwrites its own A. */
static void to_tableau_in_digits(size_t stages, mpfr_ptr x) {
    for (size_t i = stages; i >= 2; i--)
        for (size_t j = i - 1; j--;)
            mpfr_fma(&x[tableau_index(i, j)], &x[place_of_a(j + 2)], &x[tableau_index(i, j + 1)],
                     &x[place_of_b(j + 1)], MPFR_RNDN);
}

/* That recurrence, differentiated in reverse. */
static void chain(size_t stages, const double *parameters, double *gradient) {
    double along_a[MAX_SEARCH_STAGES + 1] = {0}, along_b[MAX_SEARCH_STAGES + 1] = {0};
    for (size_t i = 1; i <= stages; i++) {
        double row[MAX_SEARCH_STAGES], adjoint = 0, *own = gradient + tableau_index(i, 0);
        row[i - 1] = parameters[place_of_b(i)];
        for (size_t j = i - 1; j--;)
            row[j] = parameters[place_of_b(j + 1)] + parameters[place_of_a(j + 2)] * row[j + 1];
        for (size_t j = 0; j < i; j++) {
            adjoint = own[j] + (j ? adjoint * parameters[place_of_a(j + 1)] : 0);
            along_b[j + 1] += adjoint;
            if (j + 1 < i)
                along_a[j + 2] += adjoint * row[j + 1];
            own[j] = 0;
        }
    }
    for (size_t i = 1; i <= stages; i++) {
        gradient[place_of_a(i)] = along_a[i];
        gradient[place_of_b(i)] = along_b[i];
    }
}

const rk_form rk_two_registers = {.has_parameter = has_parameter,
                                  .from_tableau = from_tableau,
                                  .to_tableau = to_tableau,
                                  .to_tableau_in_digits = to_tableau_in_digits,
                                  .chain = chain};

evs_scheme *rk_two_registers_scheme(size_t stages, mpfr_srcptr parameters, size_t digits) {
    numbers a = {0}, b = {0};
    const completed ready = numbers_resize(&a, stages) && numbers_resize(&b, stages);
    for (size_t i = 1; ready && i <= stages; i++) {
        if (i > 1)
            number_set_rounded(&a.at[i - 1], &parameters[place_of_a(i)], digits);
        number_set_rounded(&b.at[i - 1], &parameters[place_of_b(i)], digits);
    }
    evs_scheme *scheme = ready ? storage_new_2n(&a, &b) : NULL;
    numbers_free(&a);
    numbers_free(&b);
    return scheme;
}
