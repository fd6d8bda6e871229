/* The routines of CBLAS and LAPACKE that designs call, each passed on to the library that engine/blas.h
 * loads. Call them only inside pool_alone, or inside pool_run once the session has `uses_blas`. A routine
 * that is missing here gets linked in the usual way, so that every command loads OpenBLAS: the test
 * library_binaries finds that. */
#include "jobs/blas.h"

#include <cblas.h>
#include <lapacke.h>
#include <stdatomic.h>

static blas_routine remembered(_Atomic(blas_routine) *place, const char *name) {
    if (!atomic_load(place))
        atomic_store(place, blas_find(name));
    return atomic_load(place);
}

/* NOLINTBEGIN(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name) */
#define FORWARD(type, name, parameters, arguments)                                                           \
    type name parameters {                                                                                   \
        static _Atomic(blas_routine) place;                                                                  \
        return ((__typeof__(name) *)remembered(&place, #name))arguments;                                     \
    }

typedef enum CBLAS_ORDER layout;
typedef enum CBLAS_TRANSPOSE transpose;
typedef enum CBLAS_UPLO triangle;
typedef enum CBLAS_DIAG diagonal;

/* clang-format off */
FORWARD(double, cblas_ddot, (int n, const double *x, int incx, const double *y, int incy), (n, x, incx, y, incy))
FORWARD(double, cblas_dnrm2, (int n, const double *x, int incx), (n, x, incx))
FORWARD(void, cblas_daxpy, (int n, double alpha, const double *x, int incx, double *y, int incy),
        (n, alpha, x, incx, y, incy))
FORWARD(void, cblas_dgemv,
        (layout order, transpose trans, int m, int n, double alpha, const double *a, int lda, const double *x,
         int incx, double beta, double *y, int incy),
        (order, trans, m, n, alpha, a, lda, x, incx, beta, y, incy))
FORWARD(void, cblas_dgemm,
        (layout order, transpose trans_a, transpose trans_b, int m, int n, int k, double alpha, const double *a,
         int lda, const double *b, int ldb, double beta, double *c, int ldc),
        (order, trans_a, trans_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc))
FORWARD(void, cblas_dtrsv,
        (layout order, triangle uplo, transpose trans, diagonal diag, int n, const double *a, int lda, double *x,
         int incx),
        (order, uplo, trans, diag, n, a, lda, x, incx))
FORWARD(void, cblas_dsyrk,
        (layout order, triangle uplo, transpose trans, int n, int k, double alpha, const double *a, int lda,
         double beta, double *c, int ldc),
        (order, uplo, trans, n, k, alpha, a, lda, beta, c, ldc))
FORWARD(int, LAPACKE_dgeev_work,
        (int order, char jobvl, char jobvr, int n, double *a, int lda, double *wr, double *wi, double *vl, int ldvl,
         double *vr, int ldvr, double *work, int lwork),
        (order, jobvl, jobvr, n, a, lda, wr, wi, vl, ldvl, vr, ldvr, work, lwork))
FORWARD(int, LAPACKE_dgeqrf_work,
        (int order, int m, int n, double *a, int lda, double *tau, double *work, int lwork),
        (order, m, n, a, lda, tau, work, lwork))
FORWARD(int, LAPACKE_dgetrf_work, (int order, int m, int n, double *a, int lda, int *pivots),
        (order, m, n, a, lda, pivots))
FORWARD(int, LAPACKE_dpotrf_work, (int order, char uplo, int n, double *a, int lda), (order, uplo, n, a, lda))
FORWARD(int, LAPACKE_dposv_work, (int order, char uplo, int n, int nrhs, double *a, int lda, double *b, int ldb),
        (order, uplo, n, nrhs, a, lda, b, ldb))
FORWARD(int, LAPACKE_dgesvd,
        (int order, char jobu, char jobvt, int m, int n, double *a, int lda, double *s, double *u, int ldu,
         double *vt, int ldvt, double *superb),
        (order, jobu, jobvt, m, n, a, lda, s, u, ldu, vt, ldvt, superb))
/* clang-format on */
/* NOLINTEND(bugprone-macro-parentheses,readability-inconsistent-declaration-parameter-name) */
