#include "formats/read/texts.h"

#include "formats/read/cells.h"
#include "formats/read/choice.h"
#include "formats/read/forms.h"
#include "formats/read/markup.h"

/* One way of reading the text, with its own account and its own refusal. */
typedef struct attempt {
    source from;
    evs_error refusal;
    evs_status status;
    evs_scheme *scheme;
    tally account;
    text bare;
    program program;
} attempt;

static evs_status prepare(attempt *a, const source *from, const char *plain, const dialect *d) {
    a->from = *from;
    a->from.error = &a->refusal;
    if (d->language == PLAIN) {
        TRY(markup_strip(&a->from, plain, &a->bare, &a->account));
        TRY(cells_settle_commas(&a->from, a->bare.data));
        plain = a->bare.data;
    }
    tally_open(&a->account, plain);
    return program_read(&a->program, &a->from, plain, d);
}

static void conclude(attempt *a) {
    if (a->status == EVS_OK && !tally_report(&a->account, &a->scheme->passed_over))
        a->status = OUT_OF_MEMORY(&a->refusal);
    program_release(&a->program);
    tally_free(&a->account);
    text_free(&a->bare);
}

static evs_status read_sheet(attempt *a, const char *plain, const evs_read_settings *settings) {
    const char *stage = strstr(plain, "#stage");
    const bool rk_opt = stage && starts_with(stage + 6 + strspn(stage + 6, " \t"), "order");
    reading d = reading_start(&a->from);
    d.tally = &a->account;
    d.kind = settings->kind;
    d.program = &a->program;
    evs_status status = rows_read(a->bare.data, rk_opt, &d);
    if (status == EVS_OK)
        status = reading_finish(&d, &a->scheme);
    if (status == EVS_OK)
        program_strike_used(&a->program, &a->account);
    if (status == EVS_OK && settings->select)
        status = REFUSE_AT(&a->from, 0, NOTHING_TO_SELECT, settings->select);
    reading_free(&d);
    return status;
}

static size_t count_arrays(const evs_scheme *scheme) {
    size_t count = 0;
    for (size_t i = 0; i < scheme->family->array_count; i++)
        for (size_t k = 0; k < scheme->array[i].count; k++)
            if (scheme->array[i].at[k].origin.line) {
                count++;
                break;
            }
    return count;
}

/* A text may mix assignments with labelled rows, which only a sheet takes in. */
static bool sheet_is_better(const attempt *code, const attempt *sheet, verdict_of_code verdict, bool plain) {
    if (sheet->status == EVS_SYSTEM_ERROR)
        return true;
    if (code->status == EVS_OK)
        return sheet->status == EVS_OK && count_arrays(sheet->scheme) > count_arrays(code->scheme);
    return sheet->status == EVS_OK || (verdict == NOTHING_FOUND && plain);
}

evs_status text_read(const source *from, const char *plain, const dialect *d,
                     const evs_read_settings *settings, evs_scheme **scheme, bool *found) {
    attempt code = {0}, sheet = {0};
    verdict_of_code verdict = CODE_DECIDES;
    code.status = prepare(&code, from, plain, d);
    if (code.status == EVS_OK)
        code.status = program_choose(&code.program, settings, &code.account, &code.scheme, &verdict);
    conclude(&code);
    if (found)
        *found = verdict != NOTHING_FOUND;
    attempt *best = &code;
    if (!found && verdict != CODE_DECIDES &&
        (code.status == EVS_BAD_INPUT || (code.status == EVS_OK && code.scheme->passed_over.length))) {
        const dialect bare = dialect_of(PLAIN);
        sheet.status = prepare(&sheet, from, plain, &bare);
        if (sheet.status == EVS_OK)
            sheet.status = read_sheet(&sheet, plain, settings);
        conclude(&sheet);
        best = sheet_is_better(&code, &sheet, verdict, d->language == PLAIN) ? &sheet : &code;
    }
    if (best->status == EVS_OK) {
        *scheme = best->scheme;
        best->scheme = NULL;
    } else {
        error_format(from->error, "%s", best->refusal.message);
    }
    evs_scheme_free(code.scheme);
    evs_scheme_free(sheet.scheme);
    return best->status;
}
