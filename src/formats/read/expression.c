#include "formats/read/expression.h"

#include "formats/read/decode.h"
#include "formats/read/grammar.h"

#include <math.h>

static evs_status evaluate(number *to, const char *plain, const tokens *list, pool *values,
                           evs_error *error) {
    const dialect d = dialect_of(PLAIN);
    parser p = {.calculator = {.pool = values, .dialect = &d}};
    if (list->first == list->end)
        return REFUSE(error, "a number is missing");
    const value *v = parse_between(&p, list->first, list->end);
    if (values->out_of_memory)
        return OUT_OF_MEMORY(error);
    if (v->kind == VALUE_UNKNOWN && list->first + 1 == list->end)
        return REFUSE(error, "'%.*s' %s", QUOTE_TOKEN(v->at), v->why);
    if (v->kind == VALUE_UNKNOWN)
        return REFUSE(error, "'%.200s' cannot be worked out: '%.*s' %s", plain, QUOTE_TOKEN(v->at), v->why);
    if (v->kind == VALUE_LIST || v->number.illegible)
        return REFUSE(error, "'%.200s' is not one number", plain);
    if (!isfinite(number_to_double(&v->number)))
        return REFUSE(error, "'%.200s' is too large", plain);
    const number_origin origin = to->origin;
    value_to_number(v, to);
    to->origin = origin;
    return EVS_OK;
}

evs_status expression_evaluate(number *to, const char *words, size_t length, evs_error *error) {
    const source from = source_named("an expression", error);
    const dialect d = dialect_of(PLAIN);
    text plain = {0};
    tokens list = {0};
    pool values = pool_start(length);
    evs_status status = source_decode(&from, words, length, &plain);
    if (status == EVS_OK)
        status = tokens_read(&list, plain.data, 1, &d, error);
    if (status == EVS_OK)
        status = evaluate(to, plain.data, &list, &values, error);
    pool_free(&values);
    tokens_free(&list);
    text_free(&plain);
    return status;
}

double expression_to_double(const char *words, size_t length) {
    number exact;
    number_init(&exact);
    double nearest =
        expression_evaluate(&exact, words, length, NULL) == EVS_OK ? number_to_double(&exact) : NAN;
    if (nearest == 0 && !number_is_zero(&exact))
        nearest = NAN;
    number_clear(&exact);
    return nearest;
}
