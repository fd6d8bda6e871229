#include "exported.h"
#include "problem.h"

static void step(double t, double h, double *y) {
    double k[method_stages][2];
    for (int i = 0; i < method_stages; i++) {
        double stage[2] = {y[0], y[1]};
        for (int j = 0; j < i; j++)
            for (int d = 0; d < 2; d++)
                stage[d] += h * method_A[i][j] * k[j][d];
        slope(t + method_c[i] * h, stage, k[i]);
    }
    for (int i = 0; i < method_stages; i++)
        for (int d = 0; d < 2; d++)
            y[d] += h * method_b[i] * k[i][d];
}

int main(int argc, char **argv) {
    for (int request = 1; request < argc; request++) {
        const int steps = atoi(argv[request]);
        double y[2] = {1, 0};
        for (int n = 0; n < steps; n++)
            step(n * END / steps, END / steps, y);
        report(y, steps);
    }
}
