/* The right-hand sides. problems.c includes this once for each precision, with REAL and SLOPE(name) defined.
 * Constants are doubles in both, so both solve the same problem. */
#include <tgmath.h>

/* DETEST: Hull, Enright, Fellen and Sedgwick, SIAM J. Numer. Anal. 9 (1972). */
SLOPE(a1) {
    f[0] = -y[0];
}

SLOPE(a2) {
    f[0] = -y[0] * y[0] * y[0] / 2;
}

SLOPE(a3) {
    f[0] = y[0] * cos(t);
}

SLOPE(a4) {
    f[0] = y[0] / 4 * (1 - y[0] / 20);
}

SLOPE(a5) {
    f[0] = (y[0] - t) / (y[0] + t);
}

SLOPE(b1) {
    f[0] = 2 * y[0] * (1 - y[1]);
    f[1] = y[1] * (y[0] - 1);
}

SLOPE(b2) {
    f[0] = y[1] - y[0];
    f[1] = y[0] - 2 * y[1] + y[2];
    f[2] = y[1] - y[2];
}

SLOPE(b3) {
    f[0] = -y[0];
    f[1] = y[0] - y[1] * y[1];
    f[2] = y[1] * y[1];
}

SLOPE(b4) {
    const REAL radius = sqrt(y[0] * y[0] + y[1] * y[1]);
    f[0] = -y[1] - y[0] * y[2] / radius;
    f[1] = y[0] - y[1] * y[2] / radius;
    f[2] = y[0] / radius;
}

SLOPE(b5) {
    f[0] = y[1] * y[2];
    f[1] = -y[0] * y[2];
    f[2] = -0.51 * y[0] * y[1];
}

SLOPE(c1) {
    for (int i = 0; i < 10; i++)
        f[i] = (i ? y[i - 1] : 0) - (i < 9 ? y[i] : 0);
}

SLOPE(c2) {
    for (int i = 0; i < 10; i++)
        f[i] = (i ? i * y[i - 1] : 0) - (i < 9 ? (i + 1) * y[i] : 0);
}

SLOPE(c3) {
    for (int i = 0; i < 10; i++)
        f[i] = (i ? y[i - 1] : 0) - 2 * y[i] + (i < 9 ? y[i + 1] : 0);
}

SLOPE(c4) {
    for (int i = 0; i < 51; i++)
        f[i] = (i ? y[i - 1] : 0) - 2 * y[i] + (i < 50 ? y[i + 1] : 0);
}

/* The five outer planets, seen from the sun: 15 coordinates, then their velocities. */
SLOPE(c5) {
    static const double gravity = 2.95912208286, sun = 1.00000597682;
    static const double mass[5] = {0.000954786104043, 0.000285583733151, 0.0000437273164546,
                                   0.0000517759138449, 0.00000277777777778};
    REAL to_sun[5];
    for (int i = 0; i < 5; i++)
        to_sun[i] = INVERSE_CUBE(y[3 * i], y[3 * i + 1], y[3 * i + 2]);
    for (int i = 0; i < 5; i++) {
        const REAL *here = y + 3 * i;
        REAL pull[3];
        for (int k = 0; k < 3; k++)
            pull[k] = -(sun + mass[i]) * here[k] * to_sun[i];
        for (int j = 0; j < 5; j++) {
            if (j == i)
                continue;
            const REAL *there = y + 3 * j;
            const REAL between = INVERSE_CUBE(there[0] - here[0], there[1] - here[1], there[2] - here[2]);
            for (int k = 0; k < 3; k++)
                pull[k] += mass[j] * ((there[k] - here[k]) * between - there[k] * to_sun[j]);
        }
        for (int k = 0; k < 3; k++) {
            f[3 * i + k] = here[15 + k];
            f[15 + 3 * i + k] = gravity * pull[k];
        }
    }
}

SLOPE(kepler) {
    const REAL pull = INVERSE_CUBE(y[0], y[1], 0);
    f[0] = y[2];
    f[1] = y[3];
    f[2] = -y[0] * pull;
    f[3] = -y[1] * pull;
}

SLOPE(e1) {
    f[0] = y[1];
    f[1] = -y[1] / (t + 1) - (1 - 0.25 / ((t + 1) * (t + 1))) * y[0];
}

SLOPE(e2) {
    f[0] = y[1];
    f[1] = (1 - y[0] * y[0]) * y[1] - y[0];
}

SLOPE(e3) {
    f[0] = y[1];
    f[1] = y[0] * y[0] * y[0] / 6 - y[0] + 2 * sin(2.78535 * t);
}

SLOPE(e4) {
    f[0] = y[1];
    f[1] = 0.032 - 0.4 * y[1] * y[1];
}

SLOPE(e5) {
    f[0] = y[1];
    f[1] = sqrt(1 + y[1] * y[1]) / (25 - t);
}

/* Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I. */
SLOPE(arenstorf) {
    static const double moon = 0.012277471, earth = 1 - 0.012277471;
    const REAL to_earth = earth * INVERSE_CUBE(y[0] + moon, y[1], 0);
    const REAL to_moon = moon * INVERSE_CUBE(y[0] - earth, y[1], 0);
    f[0] = y[2];
    f[1] = y[3];
    f[2] = y[0] + 2 * y[3] - to_earth * (y[0] + moon) - to_moon * (y[0] - earth);
    f[3] = y[1] - 2 * y[2] - (to_earth + to_moon) * y[1];
}

SLOPE(brusselator) {
    const REAL reaction = y[0] * y[0] * y[1];
    f[0] = 1 + reaction - 4 * y[0];
    f[1] = 3 * y[0] - reaction;
}

/* Seven stars, of masses 1 to 7: their x, their y, and the velocities of those. */
SLOPE(pleiades) {
    for (int i = 0; i < 14; i++) {
        f[i] = y[14 + i];
        f[14 + i] = 0;
    }
    for (int i = 0; i < 7; i++)
        for (int j = 0; j < i; j++) {
            const REAL dx = y[j] - y[i], dy = y[7 + j] - y[7 + i], pull = INVERSE_CUBE(dx, dy, 0);
            f[14 + i] += (j + 1) * dx * pull;
            f[21 + i] += (j + 1) * dy * pull;
            f[14 + j] -= (i + 1) * dx * pull;
            f[21 + j] -= (i + 1) * dy * pull;
        }
}

/* The rest try an error estimate: quadratures, steps that stability limits, and sudden changes of pace. */
SLOPE(chirp) {
    f[0] = cos(t * t);
}

SLOPE(peak) {
    f[0] = 1 / (0.04 + (t - 3) * (t - 3));
}

SLOPE(prothero_robinson) {
    f[0] = -50 * (y[0] - cos(t)) - sin(t);
}

SLOPE(spiral) {
    f[0] = -10 * y[0] - 20 * y[1] + 10;
    f[1] = 20 * y[0] - 10 * y[1];
}

SLOPE(van_der_pol) {
    f[0] = y[1];
    f[1] = 10 * (1 - y[0] * y[0]) * y[1] - y[0];
}

SLOPE(flame) {
    f[0] = y[0] * y[0] * (1 - y[0]);
}

SLOPE(lorenz) {
    f[0] = 10 * (y[1] - y[0]);
    f[1] = y[0] * (28 - y[2]) - y[1];
    f[2] = y[0] * y[1] - 8 * y[2] / 3;
}

SLOPE(fitzhugh_nagumo) {
    f[0] = 3 * (y[0] - y[0] * y[0] * y[0] / 3 + y[1]);
    f[1] = -(y[0] - 0.2 + 0.2 * y[1]) / 3;
}
