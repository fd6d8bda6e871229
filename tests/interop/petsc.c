#include "exported.h"
#include "problem.h"

static PetscErrorCode right_side(TS solver, PetscReal t, Vec y, Vec dy, void *unused) {
    (void)solver, (void)unused;
    const PetscScalar *in;
    PetscScalar *out;
    PetscCall(VecGetArrayRead(y, &in));
    PetscCall(VecGetArray(dy, &out));
    slope(t, in, out);
    PetscCall(VecRestoreArrayRead(y, &in));
    return VecRestoreArray(dy, &out);
}

/* A negative request is for the solution 0.4 of the way through one step of that length. */
static PetscErrorCode solve(double request) {
    double state[2] = {1, 0};
    Vec y;
    TS solver;
    TSAdapt controller;
    PetscInt steps;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, 2, state, &y));
    PetscCall(TSCreate(PETSC_COMM_SELF, &solver));
    PetscCall(TSSetType(solver, TSRK));
    PetscCall(TSRKSetType(solver, "method"));
    PetscCall(TSSetRHSFunction(solver, NULL, right_side, NULL));
    PetscCall(TSSetMaxTime(solver, END));
    PetscCall(TSSetExactFinalTime(solver, TS_EXACTFINALTIME_MATCHSTEP));
    PetscCall(TSSetTimeStep(solver, request < 1 ? 0.01 : END / request));
    PetscCall(TSGetAdapt(solver, &controller));
    PetscCall(TSAdaptSetType(controller, request < 1 ? TSADAPTBASIC : TSADAPTNONE));
    if (request > 0) {
        PetscCall(TSSetTolerances(solver, request, NULL, request, NULL));
    } else {
        PetscCall(TSAdaptSetType(controller, TSADAPTNONE));
        PetscCall(TSSetTimeStep(solver, -request));
        PetscCall(TSSetMaxTime(solver, -0.4 * request));
        PetscCall(TSSetExactFinalTime(solver, TS_EXACTFINALTIME_INTERPOLATE));
    }
    PetscCall(TSSolve(solver, y));
    PetscCall(TSGetStepNumber(solver, &steps));
    report(state, steps);
    PetscCall(TSDestroy(&solver));
    return VecDestroy(&y);
}

int main(int argc, char **argv) {
    PetscCall(PetscInitializeNoArguments());
    PetscCall(method_register());
    for (int i = 1; i < argc; i++)
        PetscCall(solve(atof(argv[i])));
    return PetscFinalize();
}
