#include <evoscheme/mpi.h>

#include <limits.h>
#include <mpi.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Sends do not wait, or two processes with large messages for each other would wait for ever. */
typedef struct outgoing {
    struct outgoing *next;
    MPI_Request request;
    char bytes[];
} outgoing;

/* Nor do receives: the rest of a large message never comes if its sender has died. */
typedef struct incoming {
    void *bytes; /* NULL while none is under way */
    size_t from, size;
    MPI_Request request;
} incoming;

typedef struct mpi_team {
    evs_team team;
    MPI_Comm communicator;
    bool started_mpi;
    outgoing *outgoing;
    incoming incoming;
} mpi_team;

static void release_sent(mpi_team *m) {
    for (outgoing **link = &m->outgoing; *link;) {
        outgoing *message = *link;
        int sent = 0;
        MPI_Test(&message->request, &sent, MPI_STATUS_IGNORE);
        if (sent) {
            *link = message->next;
            free(message);
        } else {
            link = &message->next;
        }
    }
}

static int send_message(void *user, size_t to, const void *bytes, size_t size) {
    mpi_team *m = user;
    release_sent(m);
    outgoing *message = size <= INT_MAX ? malloc(sizeof *message + size) : NULL;
    if (!message)
        return 1;
    memcpy(message->bytes, bytes, size);
    message->next = m->outgoing;
    m->outgoing = message;
    /* NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): release_sent completes it. */
    return MPI_Isend(message->bytes, (int)size, MPI_BYTE, (int)to, 0, m->communicator, &message->request) !=
           MPI_SUCCESS;
}

static void start_receiving(mpi_team *m) {
    int arrived = 0, count = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, m->communicator, &arrived, &status);
    if (!arrived)
        return;
    MPI_Get_count(&status, MPI_BYTE, &count);
    incoming *next = &m->incoming;
    *next =
        (incoming){.bytes = malloc((size_t)count), .from = (size_t)status.MPI_SOURCE, .size = (size_t)count};
    if (next->bytes)
        MPI_Irecv(next->bytes, count, MPI_BYTE, status.MPI_SOURCE, 0, m->communicator, &next->request);
}

/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker): MPI_Test completes the request. */
static void *receive_message(void *user, size_t *from, size_t *size) {
    mpi_team *m = user;
    release_sent(m);
    if (!m->incoming.bytes)
        start_receiving(m);
    int complete = 0;
    if (m->incoming.bytes)
        MPI_Test(&m->incoming.request, &complete, MPI_STATUS_IGNORE);
    if (!complete)
        return NULL;
    void *bytes = m->incoming.bytes;
    m->incoming.bytes = NULL;
    *from = m->incoming.from;
    *size = m->incoming.size;
    return bytes;
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

static evs_status fail(evs_error *error, const char *message) {
    if (error)
        snprintf(error->message, sizeof error->message, "%s", message);
    return EVS_SYSTEM_ERROR;
}

evs_status evs_mpi_start(evs_team **team, evs_error *error) {
    *team = NULL;
    int running = 0, threading = MPI_THREAD_SINGLE, rank = 0, ranks = 1;
    MPI_Initialized(&running);
    if (running)
        MPI_Query_thread(&threading);
    else if (MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &threading) != MPI_SUCCESS)
        return fail(error, "MPI could not be started");
    if (threading < MPI_THREAD_SERIALIZED)
        return fail(error, "this MPI does not let threads take turns with it (MPI_THREAD_SERIALIZED)");
    mpi_team *m = calloc(1, sizeof *m);
    if (!m)
        return fail(error, "memory ran out");
    m->started_mpi = !running;
    MPI_Comm_dup(MPI_COMM_WORLD, &m->communicator);
    MPI_Comm_rank(m->communicator, &rank);
    MPI_Comm_size(m->communicator, &ranks);
    m->team = (evs_team){.size = sizeof m->team,
                         .rank = (size_t)rank,
                         .ranks = (size_t)ranks,
                         .send = send_message,
                         .receive = receive_message,
                         .user = m};
    *team = &m->team;
    return EVS_OK;
}

void evs_mpi_finish(evs_team *team) {
    if (!team)
        return;
    mpi_team *m = team->user;
    while (m->outgoing)
        release_sent(m);
    MPI_Comm_free(&m->communicator);
    if (m->started_mpi)
        MPI_Finalize();
    free(m);
}
