#include "formats/read/expression.h"

#include "base/bounds.h"
#include "support/program.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

/* The value as it would be written, or the refusal. */
static void expect_outcome(const char *given, const char *wanted, bool whole) {
    number n;
    number_init(&n);
    evs_error error;
    text found = {0};
    if (expression_evaluate(&n, given, strlen(given), &error) == EVS_OK)
        number_format(&found, &n);
    else
        text_add(&found, error.message);
    cr_expect(whole ? strcmp(found.data, wanted) == 0 : strstr(found.data, wanted) != NULL, "%.80s: %s",
              given, found.data);
    text_free(&found);
    number_clear(&n);
}

Test(read_expression, rational_values_are_exact_and_roots_have_sixty_digits) {
    static const char *const cases[][2] = {
        {"1/2 + 1/3", "5/6"},
        {"-2^2", "-4"},
        {"2^3^2", "512"},
        {"2**-2", "1/4"},
        {"1 - 2 - 3", "-4"},
        {"12/2/3", "2"},
        {"1.0/3.0", "1/3"},
        {"sqrt(4/9)", "2/3"},
        {"3 × (1 − ½) ÷ 7", "3/14"},
        {"0.250", "0.250"},
        {"5.00*10^-1", "0.500"},
        {"1 - 0.4358665215", "0.5641334785"},
        {"sqrt(2)^2 - 2", "0"},
        {"2(3+4)", "14"},
        {"√2", "1.41421356237309504880168872420969807856967187537694807317668"},
        {"2^(1/2)", "1.41421356237309504880168872420969807856967187537694807317668"},
        {"π", "3.14159265358979323846264338327950288419716939937510582097494"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_outcome(cases[i][0], cases[i][1], true);
}

Test(read_expression, refusals_name_the_token) {
    static const char *const cases[][2] = {{"1/(2-2)", "'/' divides by zero"},
                                           {"2*tau", "'tau' is not a number"},
                                           {"sqrt(-1)", "'sqrt' has no real value"},
                                           {"9^9^9", "more than 10,000 digits"},
                                           {"10^400", "too large"},
                                           {"1 2", "'2' stands where an operator"},
                                           {"(1", "'(' is not closed"},
                                           {"1+", "'+' must be followed"},
                                           {"1/2pi", "add brackets"},
                                           {"", "missing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_outcome(cases[i][0], cases[i][1], false);
    for (size_t depth = 100; depth < 102; depth++) {
        text nested = {0};
        text_repeat(&nested, '(', depth);
        text_add(&nested, "7");
        text_repeat(&nested, ')', depth);
        expect_outcome(nested.data, depth == 100 ? "7" : "nested more than 100 deep", depth == 100);
        text_free(&nested);
    }
}

Test(read_expression, options_take_expressions) {
    json_t *result =
        program_take_json(program_start("design fd --offsets -2:2 --order 2 --band pi/2 --json"));
    cr_expect(json_number_value(json_object_get(json_object_get(result, "settings"), "band")) == M_PI / 2);
    json_decref(result);
}
