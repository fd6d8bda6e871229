/* A team made of MPI processes. This is in a library of its own, libevoscheme-mpi, so that libevoscheme needs
 * no MPI. */
#ifndef EVOSCHEME_MPI_H
#define EVOSCHEME_MPI_H

#include <evoscheme/search.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Makes a team of MPI_COMM_WORLD, on a communicator of its own. Every process calls it. It starts MPI unless
 * the caller has, with at least MPI_THREAD_SERIALIZED; the caller then makes no MPI calls while a search
 * runs. */
EVS_API evs_status evs_mpi_start(evs_team **team, evs_error *error);

/* Releases the team, and ends MPI if evs_mpi_start started it. Every process calls it. Accepts NULL. */
EVS_API void evs_mpi_finish(evs_team *team);

#ifdef __cplusplus
}
#endif

#endif
