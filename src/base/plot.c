#include "base/plot.h"

#include "base/bounds.h"
#include "base/error.h"
#include "base/process.h"

#include <string.h>

/* The palette of Okabe and Ito (Color Universal Design, 2008), without its yellow, which is faint on white.
 */
static const char *const colours[PLOT_COLOURS] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                                  "E69F00", "56B4E9", "000000"};

void plot_start(text *script, int width, int height) {
    text_printf(script,
                "set encoding utf8\n"
                "set terminal svg size %d,%d dynamic noenhanced font 'sans-serif,12' background 'white'\n"
                "set datafile separator ','\n"
                "set border 3 linecolor rgb '#555555'\n"
                "set tics nomirror\n"
                "set grid linetype 1 linewidth 0.5 linecolor rgb '#dddddd'\n",
                width, height);
    for (int i = 0; i < PLOT_COLOURS; i++)
        text_printf(script, "set linetype %d linecolor rgb '#%s' linewidth 2 pointtype %d pointsize 0.6\n",
                    i + 1, colours[i], 5 + 2 * (i % 6));
    text_printf(script, "set linetype cycle %d\n", PLOT_COLOURS);
}

/* Octal escapes are read after backticks and macros have been dealt with. gnuplot may take a fourth digit
 * into one, so a digit that follows is escaped too. */
void plot_quote(text *script, const char *words) {
    bool escaped = false;
    text_add(script, "\"");
    for (const unsigned char *c = (const unsigned char *)words; *c; c++) {
        escaped = strchr("\"'`@\\#;{}$", *c) || (escaped && *c >= '0' && *c <= '9');
        if (escaped)
            text_printf(script, "\\%03o", *c);
        else
            text_add_bytes(script, *c < ' ' || *c == 0x7f ? (const void *)" " : c, 1);
    }
    text_add(script, "\"");
}

/* What gnuplot copies from a label into the picture, though XML forbids it or gives it a meaning. */
static const struct {
    const char *raw, *escaped;
} unescaped[] = {
    {"]]>", "]]&gt;"}, {"&#", "&amp;#"}, {"\xef\xbf\xbe", "\xef\xbf\xbd"}, {"\xef\xbf\xbf", "\xef\xbf\xbd"}};

static void add_well_formed(text *svg, const char *drawn) {
    while (*drawn) {
        const size_t plain = strcspn(drawn + 1, "]&\xef") + 1;
        size_t i = 0;
        while (i < COUNT_OF(unescaped) && strncmp(drawn, unescaped[i].raw, strlen(unescaped[i].raw)) != 0)
            i++;
        if (i < COUNT_OF(unescaped))
            text_add(svg, unescaped[i].escaped);
        else
            text_add_bytes(svg, drawn, plain);
        drawn += i < COUNT_OF(unescaped) ? strlen(unescaped[i].raw) : plain;
    }
}

evs_status plot_run(const text *script, const char *folder, text *svg, bool *missing, evs_error *error) {
    process gnuplot = {.arguments = (const char *const[]){"gnuplot", "--default-settings", NULL},
                       .folder = folder,
                       .input = text_string(script)};
    text drawn = {0};
    evs_status status = script->failed ? OUT_OF_MEMORY(error) : process_run(&gnuplot, &drawn, error);
    add_well_formed(svg, text_string(&drawn));
    text_free(&drawn);
    if (status == EVS_OK && svg->failed)
        status = OUT_OF_MEMORY(error);
    if (missing)
        *missing = gnuplot.missing;
    if (gnuplot.missing)
        error_format(error, "plots need gnuplot, which is not installed (on Debian: gnuplot-nox)");
    return status;
}
