#include "numerics/least_squares.h"

#include <math.h>

void least_squares_add_row(double *r, double *row, size_t n) {
    for (size_t j = 0; j < n; j++) {
        const double length = sqrt(r[j * n + j] * r[j * n + j] + row[j] * row[j]);
        if (length == 0)
            continue;
        const double cosine = r[j * n + j] / length, sine = row[j] / length;
        for (size_t k = j; k < n; k++) {
            const double above = r[j * n + k];
            r[j * n + k] = cosine * above + sine * row[k];
            row[k] = cosine * row[k] - sine * above;
        }
    }
}

void least_squares_inverse_row(const double *r, size_t n, size_t i, double *row) {
    for (size_t k = i; k < n; k++) {
        row[k] = k == i;
        for (size_t j = i; j < k; j++)
            row[k] -= row[j] * r[j * n + k];
        row[k] /= r[k * n + k];
    }
}

void least_squares_solve(const double *r, size_t n, double *x) {
    for (size_t i = n - 1; i--;) {
        x[i] = r[i * n + n - 1];
        for (size_t j = i + 1; j < n - 1; j++)
            x[i] -= r[i * n + j] * x[j];
        x[i] /= r[i * n + i];
    }
}
