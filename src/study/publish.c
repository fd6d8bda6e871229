#include "study/publish.h"

#include "base/error.h"
#include "base/plot.h"
#include "base/system.h"
#include "jobs/scheduler.h"
#include "search/outcome.h"

#include <string.h>
#include <time.h>

enum { LONGEST_NAME = 128 };

static evs_status stage_text(folder *f, const char *name, const text *contents, evs_error *error) {
    return contents->failed ? OUT_OF_MEMORY(error)
                            : folder_stage(f, name, text_string(contents), contents->length, error);
}

/* The picture, or NULL after a warning. Sets *missing when there is no gnuplot. */
static json_t *draw(const folder *f, const char *file, const char *script, bool *missing,
                    evs_result *result) {
    text source = {0}, svg = {0};
    text_add(&source, script);
    evs_error cause;
    json_t *picture = NULL;
    if (plot_run(&source, f->staging.data, &svg, missing, &cause) == EVS_OK) {
        picture = json_stringn_nocheck(text_string(&svg), svg.length);
        result->failed |= !picture;
    } else if (*missing) {
        result_warn(result, "No figures were drawn: %s. Their data and scripts were written.", cause.message);
    } else {
        result_warn(result, "%s was not drawn: %s", file, cause.message);
    }
    text_free(&source);
    text_free(&svg);
    return picture;
}

evs_status publish_files(folder *f, report *r, json_t *pictures, session *s, evs_result *result,
                         evs_error *error) {
    if (r->failed || r->body.failed)
        return OUT_OF_MEMORY(error);
    const char *name;
    json_t *contents;
    bool missing = false;
    /* A script follows its data. Pictures join the end of the list as they are drawn. */
    json_object_foreach(r->files, name, contents) {
        TRY(folder_stage(f, name, json_string_value(contents), json_string_length(contents), error));
        if (strstr(name, ".gp") && !missing) {
            char file[LONGEST_NAME];
            snprintf(file, sizeof file, "%.*s.svg", (int)strcspn(name, "."), name);
            json_t *picture = json_incref(json_object_get(pictures, file));
            if (!picture)
                picture = draw(f, file, json_string_value(contents), &missing, result);
            if (picture && pictures)
                json_object_set(pictures, file, picture);
            if (picture && json_object_set_new(r->files, file, picture) != 0)
                return OUT_OF_MEMORY(error);
        }
        if (s && scheduler_poll(s))
            return session_status(s, error);
    }
    return EVS_OK;
}

static json_t *facts_of(const session *s) {
    char processor[SYSTEM_FACT_BYTES];
    system_processor(processor);
    char date[32];
    struct tm now;
    strftime(date, sizeof date, "%Y-%m-%d %H:%M UTC", gmtime_r(&(time_t){time(NULL)}, &now));
    return json_pack(
        "{so ss so so ss}", "Seed", json_sprintf("%llu", (unsigned long long)s->settings.seed), "Version",
        evs_version(), "Hardware",
        json_sprintf("%s, %s kernels, %zu thread%s", processor, s->kernels->name, s->settings.threads,
                     s->settings.threads == 1 ? "" : "s"),
        "Time",
        json_sprintf("%zu runs in %ld s", atomic_load(&s->runs_done), (long)(session_seconds(s) + 0.5)),
        "Written", date);
}

evs_status publish_page(folder *f, const report *r, const session *s, evs_result *result, evs_error *error) {
    result_report_warnings(result);
    json_t *facts = facts_of(s);
    text document = {.failed = result->failed}, page = {.failed = !facts}, kept = {0};
    json_format(&document, result->document);
    report_page(r, facts, json_object_get(json_object_get(result->document, "analysis"), "warnings"), &page);
    char name[LONGEST_NAME];
    snprintf(name, sizeof name, "%s.json", f->owner);
    evs_status status = stage_text(f, name, &document, error);
    if (status == EVS_OK)
        status = stage_text(f, "index.html", &page, error);
    if (status == EVS_OK)
        status = folder_publish(f, &kept, error);
    if (kept.length)
        text_printf(outcome_line(result, "Kept"), "your edits of earlier files, as %s\n", kept.data);
    text_printf(outcome_line(result, "Report"), "%s%sindex.html\n", f->path,
                f->path[strlen(f->path) - 1] == '/' ? "" : "/");
    json_decref(facts);
    text_free(&document);
    text_free(&page);
    text_free(&kept);
    return status;
}
