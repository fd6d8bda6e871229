#include "exported.h"
#include "problem.h"

#include <arkode/arkode_erkstep.h>
#include <nvector/nvector_serial.h>

static int right_side(sunrealtype t, N_Vector y, N_Vector dy, void *unused) {
    (void)unused;
    slope(t, N_VGetArrayPointer(y), N_VGetArrayPointer(dy));
    return 0;
}

static void must(int flag) {
    if (flag < 0)
        exit(1);
}

int main(int argc, char **argv) {
    SUNContext context;
    must(SUNContext_Create(NULL, &context));
    ARKodeButcherTable table = method_table();
    for (int i = 1; i < argc; i++) {
        const double request = atof(argv[i]);
        double state[2] = {1, 0};
        N_Vector y = N_VMake_Serial(2, state, context);
        void *solver = ERKStepCreate(right_side, 0, y, context);
        must(ERKStepSetTable(solver, table));
        must(request < 1 ? ERKStepSStolerances(solver, request, request)
                         : ERKStepSetFixedStep(solver, END / request));
        must(ERKStepSetMaxNumSteps(solver, 100000));
        sunrealtype t;
        long steps;
        if (request < 1) {
            must(ERKStepSetStopTime(solver, END));
            must(ERKStepEvolve(solver, END, y, &t, ARK_NORMAL));
        }
        /* Step by step, since ARKODE's output is otherwise interpolated, for Euler's method by a constant. */
        for (int n = 0; n < (int)request; n++)
            must(ERKStepEvolve(solver, 2 * END, y, &t, ARK_ONE_STEP));
        must(ERKStepGetNumSteps(solver, &steps));
        report(state, steps);
        ERKStepFree(&solver);
        N_VDestroy(y);
    }
    ARKodeButcherTable_Free(table);
    SUNContext_Free(&context);
}
