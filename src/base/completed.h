/* The outcome of work that only a lack of memory, or a stop hook, can keep from finishing. */
#ifndef BASE_COMPLETED_H
#define BASE_COMPLETED_H

#include <stdbool.h>

/* False says nothing of the scheme or the search: stop_happened tells the two causes apart. A function that
 * answers a question returns a plain bool, and one that can refuse its input an evs_status. */
typedef bool completed;

#endif
