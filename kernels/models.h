/* The equations of the model problems, with parameters p. They use C's operators, which GCC and Clang apply
 * to each lane of a vector. */
#ifndef KERNELS_MODELS_H
#define KERNELS_MODELS_H

#include "model_kinds.h"
#include "set.h"

/* A polynomial that is close to cos x for |x| < 30: 1 - cos by its series at x / 16, doubled four times. A
 * model needs only to be smooth, and this gives the same bits everywhere. */
INLINE vd wave(vd x) {
    const vd square = x * x * (1.0 / 256);
    vd versine = square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
    UNROLL
    for (size_t doubling = 0; doubling < 4; doubling++)
        versine = versine * (4.0 - 2.0 * versine);
    return 1.0 - versine;
}

INLINE vd sine_wave(vd x) {
    return wave(x - 1.5707963267948966);
}

/* Two positions and their velocities. */
INLINE void accelerate(const vd *y, vd first, vd second, vd *f) {
    f[0] = y[2];
    f[1] = y[3];
    f[2] = first;
    f[3] = second;
}

INLINE void model_slope(model_kind kind, const vd *p, vd t, const vd *y, vd *f) {
    switch (kind) {
    case MODEL_ORBIT: { /* two bodies */
        const vd square = y[0] * y[0] + y[1] * y[1], pull = -p[0] / (square * vd_sqrt(square));
        accelerate(y, pull * y[0], pull * y[1], f);
        break;
    }
    case MODEL_GALAXY: { /* a flattened, softened mass, in a turning frame */
        const vd square = y[0] * y[0] + p[0] * y[1] * y[1] + p[1], pull = -1.0 / (square * vd_sqrt(square));
        accelerate(y, pull * y[0] + p[2] * y[3], pull * p[0] * y[1] - p[2] * y[2], f);
        break;
    }
    case MODEL_WELL: { /* a potential with cubic and quartic terms */
        const vd quartic = p[3] * (y[0] * y[0] + y[1] * y[1]);
        accelerate(y, -y[0] * (1.0 + 2.0 * p[1] * y[1] + quartic),
                   -y[1] * (p[0] + p[2] * y[1] + quartic) - p[1] * y[0] * y[0], f);
        break;
    }
    case MODEL_PENDULUMS: { /* two, damped, on a torsion spring */
        const vd twist = p[1] * (y[1] - y[0]);
        accelerate(y, twist - sine_wave(y[0]) - p[2] * y[2], -twist - p[0] * sine_wave(y[1]), f);
        break;
    }
    case MODEL_TOP: /* Euler's equations, with a rotor */
        f[0] = p[0] * y[1] * y[2] + p[3] * y[1];
        f[1] = -p[1] * y[0] * y[2] - p[3] * y[0];
        f[2] = -p[2] * y[0] * y[1];
        break;
    case MODEL_MIXING: /* driven and damped, with quadratic terms that keep the energy */
        f[0] = p[0] * (p[1] - y[0]) - y[1] * y[1] - y[2] * y[2];
        f[1] = y[0] * (y[1] - p[2] * y[2]) - y[1] + p[3];
        f[2] = y[0] * (y[2] + p[2] * y[1]) - p[4] * y[2];
        break;
    case MODEL_PREDATOR: /* and prey, which is crowded */
        f[0] = p[0] * y[0] * (1.0 - y[1] - p[2] * y[0]);
        f[1] = p[1] * y[1] * (y[0] - 1.0);
        break;
    case MODEL_REACTION: { /* mass action, with a step that catalyses itself */
        const vd first = y[0] * (p[0] * y[1] + p[1]), second = y[1] * (p[2] + p[3] * y[1]);
        f[0] = p[4] * y[2] - first;
        f[1] = first - second;
        f[2] = second - p[4] * y[2];
        break;
    }
    case MODEL_FEEDBACK: { /* a loop that saturates and inhibits itself */
        const vd square = y[2] * y[2];
        f[0] = p[0] / (1.0 + square * square) - p[1] * y[0];
        f[1] = y[0] - p[2] * y[1] / vd_sqrt(1.0 + y[1] * y[1]) - p[3] * y[1];
        f[2] = y[1] - p[4] * y[2];
        break;
    }
    case MODEL_NERVE: /* a fast cubic variable, and a slow one */
        f[0] = p[0] * (y[0] * (1.0 - y[0] * y[0]) - y[1]);
        f[1] = p[1] * (y[0] + p[2] - p[3] * y[1]);
        break;
    case MODEL_SPRING: /* hardening, damped and forced */
        f[0] = y[1];
        f[1] = p[3] * wave(p[4] * t) - y[0] * (p[0] + p[1] * y[0] * y[0]) - p[2] * y[1];
        break;
    case MODEL_CHAIN: /* linear: an oscillator that feeds two decays */
        f[0] = p[0] * y[1] - p[1] * y[0];
        f[1] = -p[0] * y[0] - p[1] * y[1];
        f[2] = p[2] * y[0] - p[3] * y[2];
        f[3] = p[3] * y[2] - p[4] * y[3];
        break;
    case MODEL_WAVE: { /* linear, with coefficients that vary */
        const vd inverse = 1.0 / (t + p[0]);
        f[0] = y[1];
        f[1] = -p[1] * inverse * y[1] - (p[2] + p[3] * t - p[4] * inverse * inverse) * y[0];
        break;
    }
    case MODEL_GROWTH: { /* seasonal and limited, with a pulse */
        const vd late = t - p[4];
        f[0] = y[0] * (p[0] * wave(p[1] * t) + p[5] - p[2] * y[0]) + p[3] / (1.0 + late * late);
        break;
    }
    default: { /* MODEL_PURSUIT: of a target that weaves along a line */
        const vd along = p[1] * t - y[0], across = p[2] * wave(p[3] * t) - y[1];
        const vd rate = p[0] / vd_sqrt(along * along + across * across + p[4]);
        f[0] = rate * along;
        f[1] = rate * across;
    }
    }
}

#endif
