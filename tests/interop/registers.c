/* Drives the step function of a storage form. FORM_* names the form, and WORK its arrays beside u. */
#include "exported.h"
#include "problem.h"

#if defined FORM_2N
static void f(double t, const double *y, double *sum, void *k) {
    slope(t, y, k);
    for (int d = 0; d < 2; d++)
        sum[d] += ((double *)k)[d];
}
#elif defined FORM_2R
static void f(double t, double *y, void *k) {
    slope(t, y, k);
    for (int d = 0; d < 2; d++)
        y[d] = ((double *)k)[d];
}
#elif defined FORM_3S
static void f(double t, double *y, double keep, double weight, void *k) {
    slope(t, y, k);
    for (int d = 0; d < 2; d++)
        y[d] = keep * y[d] + weight * ((double *)k)[d];
}
#else
_Static_assert(method_work_arrays == WORK, "it takes the published number of registers");
static void f(double t, const double *y, double *k, void *user) {
    (void)user;
    slope(t, y, k);
}
#endif

int main(int argc, char **argv) {
    for (int request = 1; request < argc; request++) {
        const int steps = atoi(argv[request]);
        double y[2] = {1, 0}, k[2], work[2 * WORK];
        for (int j = 0; j < 2 * WORK; j++)
            work[j] = NAN;
        for (int n = 0; n < steps; n++)
#ifdef FORM_3S
            method_step(f, k, 2, n * END / steps, END / steps, y, work, work + 2);
#else
            method_step(f, k, 2, n * END / steps, END / steps, y, work);
#endif
        report(y, steps);
    }
}
