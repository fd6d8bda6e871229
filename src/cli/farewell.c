#include "cli/farewell.h"

#include "base/error.h"
#include "base/system.h"
#include "base/text.h"
#include "cli/signals.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The others wait longer, since a launcher may answer their exit by killing rank 0 while it still writes. */
static const double leader_patience_seconds = 3, follower_patience_seconds = 30;
enum { NAP_NANOSECONDS = 1000000 };

/* The last byte of every message. */
enum { FOR_SEARCH, FAREWELL };

typedef struct farewell {
    evs_status status;
    evs_error error;
} farewell;

static int send_marked(const farewells *f, size_t to, char mark, const void *bytes, size_t size) {
    text message = {0};
    text_add_bytes(&message, bytes, size);
    text_add_bytes(&message, &mark, 1);
    const int failed = message.failed || f->carrier->send(f->carrier->user, to, message.data, message.length);
    text_free(&message);
    return failed;
}

static void hear(farewells *f, size_t from, const char *message, bool searching) {
    farewell said;
    memcpy(&said, message, sizeof said);
    f->heard++;
    if (f->status != EVS_OK)
        return;
    if (said.status == EVS_BAD_INPUT || said.status == EVS_SYSTEM_ERROR)
        f->status = FAIL(&f->cause, said.status, "rank %zu: %s", from, said.error.message);
    else if (searching && said.status != EVS_INTERRUPTED)
        f->status = REFUSE(
            &f->cause, "the processes of one team must run the same command, but rank %zu ended early", from);
}

/* The next message for the search, or NULL. */
static char *receive(farewells *f, size_t *from, size_t *size, bool searching) {
    char *message;
    while ((message = f->carrier->receive(f->carrier->user, from, size)) && message[--*size] == FAREWELL) {
        hear(f, *from, message, searching);
        free(message);
        if (searching)
            f->deserted = true;
    }
    return message;
}

static int send_for_search(void *user, size_t to, const void *bytes, size_t size) {
    return send_marked(user, to, FOR_SEARCH, bytes, size);
}

static void *receive_for_search(void *user, size_t *from, size_t *size) {
    return receive(user, from, size, true);
}

void farewells_start(farewells *f, const evs_team *carrier) {
    *f = (farewells){.team = {.size = sizeof f->team,
                              .rank = carrier->rank,
                              .ranks = carrier->ranks,
                              .send = send_for_search,
                              .receive = receive_for_search,
                              .user = f},
                     .carrier = carrier};
}

bool farewells_exchange(farewells *f, evs_status status, const evs_error *error) {
    const bool leads = f->team.rank == 0;
    const size_t partners = leads ? f->team.ranks - 1 : 1;
    const farewell ours = {.status = status, .error = *error};
    for (size_t i = 0; i < partners; i++)
        if (send_marked(f, leads ? i + 1 : 0, FAREWELL, &ours, sizeof ours) != 0)
            return false;
    double deadline = INFINITY;
    while (f->heard < partners && system_seconds() < deadline) {
        size_t from, size;
        char *unwanted = receive(f, &from, &size, false);
        if (!unwanted)
            nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
        free(unwanted);
        if (signals_caught() || (status != EVS_OK && status != EVS_GOAL_NOT_MET))
            deadline = fmin(deadline,
                            system_seconds() + (leads ? leader_patience_seconds : follower_patience_seconds));
    }
    return f->heard == partners;
}
