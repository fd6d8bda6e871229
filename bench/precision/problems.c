#include "problems.h"

#include <string.h>

#define SQUARED_LENGTH(x, y, z) ((x) * (x) + (y) * (y) + (z) * (z))
#define INVERSE_CUBE(x, y, z) (1 / (SQUARED_LENGTH(x, y, z) * sqrt(SQUARED_LENGTH(x, y, z))))
#define UNUSED __attribute__((unused))

#define REAL double
#define SLOPE(name) static void name(UNUSED REAL t, UNUSED const REAL y[], REAL f[])
#include "slopes.h"
#undef REAL
#undef SLOPE

#define REAL long double
#define SLOPE(name) static void name##_long(UNUSED REAL t, UNUSED const REAL y[], REAL f[])
#include "slopes.h"

#define IN_BOTH(name) name, name##_long

/* An orbit of eccentricity e starts at 1 - e, with the speed sqrt((1 + e) / (1 - e)). */
static const ivp problems[] = {
    {"A1", 1, 20, IN_BOTH(a1), {1}},
    {"A2", 1, 20, IN_BOTH(a2), {1}},
    {"A3", 1, 20, IN_BOTH(a3), {1}},
    {"A4", 1, 20, IN_BOTH(a4), {1}},
    {"A5", 1, 20, IN_BOTH(a5), {4}},
    {"B1", 2, 20, IN_BOTH(b1), {1, 3}},
    {"B2", 3, 20, IN_BOTH(b2), {2, 0, 1}},
    {"B3", 3, 20, IN_BOTH(b3), {1}},
    {"B4", 3, 20, IN_BOTH(b4), {3}},
    {"B5", 3, 20, IN_BOTH(b5), {0, 1, 1}},
    {"C1", 10, 20, IN_BOTH(c1), {1}},
    {"C2", 10, 20, IN_BOTH(c2), {1}},
    {"C3", 10, 20, IN_BOTH(c3), {1}},
    {"C4", 51, 20, IN_BOTH(c4), {1}},
    {"C5", 30, 20, IN_BOTH(c5), {3.42947415189,    3.35386959711,   1.35494901715,   6.64145542550,
                                 5.97156957878,    2.18231499728,   11.2630437207,   14.6952576794,
                                 6.27960525067,    -30.1552268759,  1.65699966404,   1.43785752721,
                                 -21.1238353380,   28.4465098142,   15.3882659679,   -0.557160570446,
                                 0.505696783289,   0.230578543901,  -0.415570776342, 0.365682722812,
                                 0.169143213293,   -0.325325669158, 0.189706021964,  0.0877265322780,
                                 -0.0240476254170, -0.287659532608, -0.117219543175, -0.176860753121,
                                 -0.216393453025,  -0.0148647893090}},
    {"D1", 4, 20, IN_BOTH(kepler), {0.9, 0, 0, 1.1055415967851334}},
    {"D2", 4, 20, IN_BOTH(kepler), {0.7, 0, 0, 1.3627702877384937}},
    {"D3", 4, 20, IN_BOTH(kepler), {0.5, 0, 0, 1.7320508075688772}},
    {"D4", 4, 20, IN_BOTH(kepler), {0.3, 0, 0, 2.3804761428476167}},
    {"D5", 4, 20, IN_BOTH(kepler), {0.1, 0, 0, 4.358898943540674}},
    {"E1", 2, 20, IN_BOTH(e1), {0.6713967071418030, 0.09540051444747446}},
    {"E2", 2, 20, IN_BOTH(e2), {2}},
    {"E3", 2, 20, IN_BOTH(e3), {0}},
    {"E4", 2, 20, IN_BOTH(e4), {30}},
    {"E5", 2, 20, IN_BOTH(e5), {0}},
    {"Arenstorf", 4, 17.0652165601579625589, IN_BOTH(arenstorf), {0.994, 0, 0, -2.00158510637908252240}},
    {"Brusselator", 2, 20, IN_BOTH(brusselator), {1.5, 3}},
    {"Pleiades", 28, 3, IN_BOTH(pleiades), {3, 3, -1, -3, 2, -2,   2,    3, -3, 2, 0,     0, -4, 4,
                                            0, 0, 0,  0,  0, 1.75, -1.5, 0, 0,  0, -1.25, 1, 0,  0}},
    {"Chirp", 1, 8, IN_BOTH(chirp), {1}},
    {"Peak", 1, 6, IN_BOTH(peak), {1}},
    {"Prothero-Robinson", 1, 10, IN_BOTH(prothero_robinson), {0}},
    {"Spiral", 2, 20, IN_BOTH(spiral), {1}},
    {"Van-der-Pol", 2, 20, IN_BOTH(van_der_pol), {2}},
    {"Flame", 1, 100, IN_BOTH(flame), {0.02}},
    {"Lorenz", 3, 3, IN_BOTH(lorenz), {-8, 8, 27}},
    {"FitzHugh-Nagumo", 2, 20, IN_BOTH(fitzhugh_nagumo), {-1, 1}},
};

const ivp *ivp_at(size_t index) {
    return index < sizeof problems / sizeof *problems ? &problems[index] : NULL;
}

const ivp *ivp_named(const char *name) {
    for (size_t i = 0; ivp_at(i); i++)
        if (!strcmp(problems[i].name, name))
            return &problems[i];
    return NULL;
}
