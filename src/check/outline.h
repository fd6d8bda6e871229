/* The edge of a time stepper's stability region, for drawing. */
#ifndef CHECK_OUTLINE_H
#define CHECK_OUTLINE_H

#include "scheme/family.h"

/* A part of the complex plane. Regions are symmetric, so it reaches as far down as up. */
typedef struct outline_window {
    double left, right, top;
} outline_window;

/* Widens the window to hold the edge that passes through the origin, if that closes: round the stable points,
 * or round the unstable ones. Returns whether the region is unbounded. */
bool outline_fit(const portrait *stepper, outline_window *window);

/* Adds the edge of all that is stable in the window as closed loops of "x,y" lines, with an empty line after
 * each. A loop that the window cuts is closed outside it. Returns how many loops there are. */
size_t outline_add(text *out, const portrait *stepper, outline_window window);

/* Adds such loops as one polygon, whose inside is what is stable: holes stay holes. */
void outline_add_polygon(text *out, const char *loops);

#endif
