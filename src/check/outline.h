/* The edge of a time stepper's stability region, for drawing. */
#ifndef CHECK_OUTLINE_H
#define CHECK_OUTLINE_H

#include "schemes/scheme.h"

/* A part of the complex plane. Regions are symmetric, so it reaches as far down as up. */
typedef struct outline_window {
    double left, right, top;
} outline_window;

/* Widens the window to hold the part of the region that touches the origin. False when memory ran out. */
bool outline_fit(const evs_scheme *stepper, outline_window *window);

/* Adds the edge of all that is stable in the window as closed loops of "x,y" lines, with an empty line after
 * each. A loop that the window cuts is closed outside it. Returns how many loops there are. */
size_t outline_add(text *out, const evs_scheme *stepper, outline_window window);

#endif
