/* Keeping a call of the library apart from the program that hosts it. */
#ifndef BASE_HOST_H
#define BASE_HOST_H

#include "base/error.h"
#include "base/system.h"

/* What MPFR keeps for each thread, which the host may use too. */
typedef struct host_state {
    long least_exponent;
    long most_exponent;
    unsigned flags;
} host_state;

host_state host_enter(void);
void host_leave(const host_state *saved);

/* Until the enclosing block ends, MPFR has its default exponent range on this thread. Then the host's range
 * and flags come back, and the thread's caches, which would leak when it exits, are released. */
#define HOST_GUARD __attribute__((cleanup(host_leave), unused)) const host_state host_saved = host_enter()

/* Empties the place where a public function puts what it makes, or refuses the call if there is none. Also
 * fails the call if the limits of the process leave it no room. */
#define CLEAR_OUTPUT(out, error)                                                                             \
    do {                                                                                                     \
        if (!(out))                                                                                          \
            return REFUSE((error), "%s needs a place for its " #out, __func__);                              \
        *(out) = NULL;                                                                                       \
        TRY(system_check_start(error));                                                                      \
    } while (0)

#endif
