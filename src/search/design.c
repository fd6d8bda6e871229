#include "search/design.h"

#include "base/bounds.h"
#include "base/settings.h"
#include "search/outcome.h"

#include <math.h>
#include <string.h>

evs_status design_start(evs_design *design, session *s, const evs_design *given, const evs_search *search,
                        size_t default_runs, evs_error *error) {
    *design = (evs_design)EVS_DESIGN_DEFAULTS;
    TRY(settings_read(design, given, error));
    design->digits = design->digits ? design->digits : DEFAULT_DIGITS;
    TRY(settings_check("digits", design->digits, LEAST_DIGITS, MAX_DIGITS, error));
    if (!(design->time_limit >= 0) || isinf(design->time_limit))
        return REFUSE(error, "the time limit must be a positive number of seconds");
    TRY(session_start(s, search, default_runs, error));
    s->time_limit = design->time_limit;
    s->uses_blas = true;
    return EVS_OK;
}

evs_status design_choice(const char *what, const char *word, const char *const *names, size_t count,
                         size_t absent, size_t *index, evs_error *error) {
    *index = absent;
    if (!word)
        return EVS_OK;
    for (*index = 0; *index < count; ++*index)
        if (names[*index] && strcmp(word, names[*index]) == 0)
            return EVS_OK;
    text choices = {0};
    for (size_t i = 0; i < count; i++)
        if (names[i])
            text_printf(&choices, "%s%s", !choices.length ? "" : i + 1 == count ? " or " : ", ", names[i]);
    error_format(error, "%s must be %s, not '%.40s'", what, text_string(&choices), word);
    text_free(&choices);
    return EVS_BAD_INPUT;
}

static bool grace_is_over(void *context) {
    design_grace *grace = context;
    if (!session_poll(grace->session))
        return false;
    const double now = session_seconds(grace->session);
    if (grace->deadline == 0)
        grace->deadline = now + grace->seconds;
    return now >= grace->deadline;
}

stop_hook design_grace_hook(design_grace *grace) {
    return (stop_hook){.ask = grace_is_over, .context = grace};
}

void design_set_command(evs_result *result, const char *command, const session *s, const evs_design *design) {
    outcome_set_command(result, command, s);
    result_set(result, "settings", "digits", json_count(design->digits));
    result_set(result, "settings", "time_limit",
               json_double(design->time_limit > 0 ? design->time_limit : NAN));
}

evs_status design_finish(evs_result *result, session *s, double evaluations, double points, evs_status status,
                         evs_result **out, evs_error *error) {
    outcome_add_performance(result, s, evaluations, evaluations * points);
    if (session_status(s, NULL) != EVS_OK) {
        status = session_status(s, error);
        result_warn(result, "The search was interrupted%s.",
                    result->scheme ? ": this is the best so far" : "");
    } else if (session_stopped(s)) {
        result_warn(result, "The time limit cut the search short, so the same seed may give another result.");
    }
    result_report_warnings(result);
    return result_finish(result, status, out, error);
}
