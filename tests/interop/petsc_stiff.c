#include "exported.h"
#include "stiff.h"

static PetscErrorCode apply(void (*part)(double, const double *, double *), PetscReal t, Vec y, Vec dy) {
    const PetscScalar *from;
    PetscScalar *to;
    PetscCall(VecGetArrayRead(y, &from));
    PetscCall(VecGetArray(dy, &to));
    part(t, from, to);
    PetscCall(VecRestoreArray(dy, &to));
    return VecRestoreArrayRead(y, &from);
}

static PetscErrorCode right_side(TS solver, PetscReal t, Vec y, Vec dy, void *unused) {
    (void)solver, (void)unused;
    return apply(nonstiff_slope, t, y, dy);
}

static PetscErrorCode left_side(TS solver, PetscReal t, Vec y, Vec dy, Vec residual, void *unused) {
    (void)solver, (void)unused;
    PetscCall(apply(stiff_slope, t, y, residual));
    return VecAYPX(residual, -1, dy);
}

static PetscErrorCode set_newton(TS solver, Mat jacobian) {
    SNES newton;
    KSP linear;
    PC factors;
    PetscCall(TSGetSNES(solver, &newton));
    PetscCall(SNESSetJacobian(newton, jacobian, jacobian, SNESComputeJacobianDefault, NULL));
    PetscCall(SNESSetTolerances(newton, 1e-13, 1e-14, 1e-14, 50, -1));
    PetscCall(SNESGetKSP(newton, &linear));
    PetscCall(KSPSetType(linear, KSPPREONLY));
    PetscCall(KSPGetPC(linear, &factors));
    return PCSetType(factors, PCLU);
}

static PetscErrorCode solve(double request) {
    double end[3] = {1, 0, 1};
    Vec y;
    Mat jacobian;
    TS solver;
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, 3, end, &y));
    PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, 3, 3, NULL, &jacobian));
    PetscCall(TSCreate(PETSC_COMM_SELF, &solver));
    PetscCall(method_use(solver));
    PetscCall(TSSetRHSFunction(solver, NULL, right_side, NULL));
    PetscCall(TSSetIFunction(solver, NULL, left_side, NULL));
    PetscCall(set_newton(solver, jacobian));
    PetscCall(TSSetExactFinalTime(solver, TS_EXACTFINALTIME_MATCHSTEP));
    PetscCall(TSSetMaxTime(solver, END));
    PetscCall(TSSetTimeStep(solver, request < 1 ? 1 / DECAY / 100 : END / request));
    TSAdapt controller;
    PetscCall(TSGetAdapt(solver, &controller));
    PetscCall(request < 1 ? TSSetTolerances(solver, request, NULL, request, NULL)
                          : TSAdaptSetType(controller, TSADAPTNONE));
    PetscCall(TSSolve(solver, y));
    PetscInt taken;
    PetscCall(TSGetStepNumber(solver, &taken));
    report(end, taken);
    PetscCall(TSDestroy(&solver));
    PetscCall(MatDestroy(&jacobian));
    return VecDestroy(&y);
}

int main(int argc, char **argv) {
    PetscCall(PetscInitializeNoArguments());
    PetscCall(method_register());
    for (char **request = argv + 1; request < argv + argc; request++)
        PetscCall(solve(atof(*request)));
    return PetscFinalize();
}
