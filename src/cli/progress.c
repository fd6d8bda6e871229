#include "cli/progress.h"

#include "base/text.h"
#include "cli/signals.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Columns in use. The line is erased with spaces, which every terminal understands. */
static int drawn_width;

static void add_duration(text *out, double seconds) {
    if (seconds < 100)
        text_printf(out, "%.0f s", ceil(seconds));
    else if (seconds < 6000)
        text_printf(out, "%.0f min", seconds / 60);
    else if (seconds < 2 * 86400)
        text_printf(out, "%.1f h", seconds / 3600);
    else
        text_printf(out, "%.1f days", seconds / 86400);
}

/* A line that wraps cannot be redrawn. */
static int usable_columns(void) {
    struct winsize window;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col - 1 : 79;
}

static int watch(const evs_progress *progress, void *user) {
    (void)progress;
    (void)user;
    return signals_caught();
}

static int draw_and_watch(const evs_progress *progress, void *user) {
    text line = {0};
    text_printf(&line, "%zu of %zu runs done", progress->runs_done, progress->runs_total);
    if (isfinite(progress->best))
        text_printf(&line, ", best residual %.3e", progress->best);
    if (isfinite(progress->seconds_left)) {
        text_add(&line, ", about ");
        add_duration(&line, progress->seconds_left);
        text_add(&line, " left");
    }
    int columns = usable_columns();
    if ((int)line.length > drawn_width)
        drawn_width = (int)line.length;
    if (drawn_width > columns)
        drawn_width = columns;
    fprintf(stderr, "\r%-*.*s", drawn_width, drawn_width, text_string(&line));
    text_free(&line);
    return watch(progress, user);
}

evs_progress_fn progress_callback(bool quiet) {
    return !quiet && isatty(STDERR_FILENO) ? draw_and_watch : watch;
}

void progress_clear(void) {
    /* Two more columns for the ^C that the terminal may have echoed. */
    if (drawn_width)
        fprintf(stderr, "\r%*s\r", drawn_width + (drawn_width + 2 <= usable_columns() ? 2 : 0), "");
    drawn_width = 0;
}
