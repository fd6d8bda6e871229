#include "exported.h"
#include "stiff.h"

#include <arkode/arkode_arkstep.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>

static int explicit_side(sunrealtype t, N_Vector y, N_Vector dy, void *unused) {
    (void)unused;
    nonstiff_slope(t, N_VGetArrayPointer(y), N_VGetArrayPointer(dy));
    return 0;
}

static int implicit_side(sunrealtype t, N_Vector y, N_Vector dy, void *unused) {
    (void)unused;
    double rest[3];
    stiff_slope(t, N_VGetArrayPointer(y), N_VGetArrayPointer(dy));
    nonstiff_slope(t, N_VGetArrayPointer(y), rest);
    for (int d = 0; !ADDITIVE && d < 3; d++)
        N_VGetArrayPointer(dy)[d] += rest[d];
    return 0;
}

static void need(int flag) {
    if (flag < 0)
        exit(1);
}

static void set_tables(void *solver) {
#if ADDITIVE
    ARKodeButcherTable stiff = method_implicit_table(), nonstiff = method_explicit_table();
#else
    ARKodeButcherTable stiff = method_table(), nonstiff = NULL;
#endif
    need(ARKStepSetTables(solver, stiff->q, stiff->p, stiff, nonstiff));
    ARKodeButcherTable_Free(stiff);
    ARKodeButcherTable_Free(nonstiff);
}

static void solve(double request, SUNContext context) {
    double end[3] = {1, 0, 1};
    N_Vector y = N_VMake_Serial(3, end, context);
    SUNMatrix jacobian = SUNDenseMatrix(3, 3, context);
    SUNLinearSolver linear = SUNLinSol_Dense(y, jacobian, context);
    void *solver = ARKStepCreate(ADDITIVE ? explicit_side : NULL, implicit_side, 0, y, context);
    set_tables(solver);
    need(ARKStepSetLinearSolver(solver, linear, jacobian));
    need(ARKStepSetMaxNumSteps(solver, 100000));
    /* With fixed steps the tolerance is for Newton's method alone, which cannot ask for a shorter one. */
    const double tolerance = request < 1 ? request : 1e-12;
    need(ARKStepSStolerances(solver, tolerance, tolerance));
    sunrealtype t;
    if (request < 1) {
        need(ARKStepSetStopTime(solver, END));
        need(ARKStepEvolve(solver, END, y, &t, ARK_NORMAL));
    } else {
        need(ARKStepSetFixedStep(solver, END / request));
        need(ARKStepSetMaxNonlinIters(solver, 50));
        need(ARKStepSetLSetupFrequency(solver, 1));
        need(ARKStepSetJacEvalFrequency(solver, 1));
        for (int n = 0; n < (int)request; n++)
            need(ARKStepEvolve(solver, 2 * END, y, &t, ARK_ONE_STEP));
    }
    long taken;
    need(ARKStepGetNumSteps(solver, &taken));
    report(end, taken);
    ARKStepFree(&solver);
    SUNLinSolFree(linear);
    SUNMatDestroy(jacobian);
    N_VDestroy(y);
}

int main(int argc, char **argv) {
    SUNContext context;
    need(SUNContext_Create(NULL, &context));
    for (int i = 1; i < argc; i++)
        solve(atof(argv[i]), context);
    SUNContext_Free(&context);
}
