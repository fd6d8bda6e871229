/* A report in memory: its page, the files beside it, and the verdicts on the paper's claims. */
#ifndef STUDY_REPORT_H
#define STUDY_REPORT_H

#include "base/json.h"

typedef enum verdict { NOT_TESTED, NOT_REPRODUCED, PARTLY_REPRODUCED, REPRODUCED } verdict;

/* Start with report_start. A failed allocation sticks in `failed`. */
typedef struct report {
    text title;
    const char *preface; /* may be NULL */
    text body;
    json_t *outline; /* the headings, figures and tables in order, each with a level, an anchor and a label */
    json_t *files;   /* name -> contents */
    json_t *claims;
    json_t *paper; /* data/paper.json */
    bool failed;
} report;

void report_start(report *r);
void report_release(report *r);

/* Takes over the contents. */
void report_add_file(report *r, const char *stem, const char *extension, text *contents);

enum { OUTLINE_FIGURE = 4, OUTLINE_TABLE = 5 }; /* the levels below the headings */

/* Adds a heading of level 2 or 3, unless the report has it already, and says whether it did. */
bool report_heading(report *r, int level, const char *title);
bool report_has_heading(const report *r, const char *title);

/* Enters a figure or table in the outline. A caption that starts with its number lends that as the label. */
void report_note(report *r, int level, const char *anchor, const char *caption);
void report_paragraph(report *r, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A figure of the paper, by the keys of data/paper.json. */
double report_paper_number(const report *r, const char *name);
const json_t *report_paper_scheme(const report *r, const char *label);

/* Fill `paper` and `ours`. `why` is shown unless the claim is reproduced. */
typedef struct claim {
    const char *id;
    const char *statement;
    const char *rule;     /* what it takes to be reproduced */
    const char *figure;   /* the name of the figure or table that shows it */
    const char *untested; /* why it may be so; NULL when the grids lack its settings */
    text paper, ours, why;
} claim;

/* Records the claim, and releases its texts. */
void report_claim(report *r, claim *c, verdict found);

/* A verdict from how many of several checks passed. */
verdict verdict_of(size_t passed, size_t checks);

/* Whether two positive figures are within that factor of each other. */
bool within_factor(double first, double second, double factor);

/* The whole page: a title, the score, the contents, the claims, the body and the facts of the run. A figure
 * whose SVG is not among the files is replaced by a note. */
void report_page(const report *r, const json_t *facts, const json_t *warnings, text *page);

/* The verdicts in one line. */
void report_add_score(const report *r, text *out);

/* The claims, laid out for a terminal. */
void report_claims_text(const report *r, text *out);

/* Adds text to a page so that it stays text. */
void html_add(text *page, const char *words);

#endif
