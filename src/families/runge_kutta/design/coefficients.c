#include "families/runge_kutta/design/coefficients.h"

void rk_coefficients_find(const rk_system *s, rk_coefficients *r) {
    const size_t n = r->degree = rk_main_stages(&s->task->goal);
    r->order = s->task->goal.order;
    r->at[0] = 1;
    for (size_t k = 0; k < n; k++) {
        double sum = 0;
        for (size_t i = 0; i < n; i++) {
            r->right[k][i] = k == 0;
            r->left[k][i] = k ? 0 : s->tableau[s->b + i];
            for (size_t j = 0; k && j < i; j++)
                r->right[k][i] += s->tableau[tableau_index(i, j)] * r->right[k - 1][j];
            for (size_t j = i + 1; k && j < n; j++)
                r->left[k][i] += r->left[k - 1][j] * s->tableau[tableau_index(j, i)];
            sum += r->left[k][i];
        }
        r->at[k + 1] = k < r->order ? r->at[k] / (double)(k + 1) : sum;
    }
}

void rk_coefficients_add_gradient(rk_system *s, const rk_coefficients *r, size_t k, double weight) {
    for (size_t i = 0; i < r->degree; i++) {
        s->gradient[s->b + i] += weight * r->right[k - 1][i];
        for (size_t m = 0; m + 2 <= k; m++)
            for (size_t j = 0; j < i; j++)
                s->gradient[tableau_index(i, j)] += weight * r->left[m][i] * r->right[k - 2 - m][j];
    }
}
