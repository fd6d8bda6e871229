/* A program written for the release whose headers are in include/: it calls every public function, with the
 * structs as they were then. Usage: client FOLDER, to write into. */
#include <evoscheme/evoscheme.h>
#include <evoscheme/mpi.h>

#include <stdio.h>
#include <string.h>

static int failures;
static evs_error error;
static evs_result *result;

#define EXPECT(condition) expect((condition), #condition, __LINE__)

static void expect(int holds, const char *condition, int line) {
    if (!holds)
        printf("line %d: not so: %s (last message: %s)\n", line, condition, error.message);
    failures += !holds;
}

/* The place for the next result. */
static evs_result **next(void) {
    evs_result_free(result);
    result = NULL;
    return &result;
}

static double number(const char *path) {
    return evs_result_number(result, path);
}

static int says(const char *text, const char *part) {
    return text && strstr(text, part);
}

static void read_check_and_export(void) {
    static const char ralston[] = "{\"A\": [[0, 0], [\"2/3\", 0]], \"b\": [0.25, 0.75]}";
    evs_scheme *parsed = NULL, *loaded = NULL;
    EXPECT(evs_scheme_parse("{", 1, "broken", &parsed, &error) == EVS_BAD_INPUT &&
           says(error.message, "broken"));
    EXPECT(evs_scheme_parse(ralston, strlen(ralston), "ralston", &parsed, &error) == EVS_OK);
    EXPECT(evs_scheme_load("ab2", &loaded, &error) == EVS_OK);
    EXPECT(says(evs_scheme_kind(parsed), "rk") && says(evs_scheme_kind(loaded), "ab"));
    double values[4] = {0};
    EXPECT(evs_scheme_values(parsed, "A", values, 4) == 4 && values[2] == 2.0 / 3);
    EXPECT(evs_scheme_values(loaded, "weights", values, 4) == 2 && values[0] == 1.5 && values[1] == -0.5);

    const evs_scheme *both[] = {parsed, loaded};
    evs_check_rules rules = EVS_CHECK_RULES_DEFAULTS;
    rules.expect_order = 2;
    EXPECT(evs_check(both, 2, &rules, next(), &error) == EVS_OK && number("1.analysis.order") == 2);
    rules.expect_order = 3;
    EXPECT(evs_check(both, 1, &rules, next(), &error) == EVS_GOAL_NOT_MET);
    EXPECT(fabs(number("analysis.real_stability") - 2) < 1e-12);
    EXPECT(evs_result_values(result, "scheme.b", values, 4) == 2 && values[1] == 0.75);
    EXPECT(says(evs_result_string(result, "exact.A.1.0"), "2/3") &&
           says(evs_result_json(result), "evoscheme/1"));
    EXPECT(evs_check_plot(both, 2, next(), &error) == EVS_OK && says(evs_result_text(result), "<svg"));
    EXPECT(evs_export(parsed, "c", "mine", next(), &error) == EVS_OK &&
           says(evs_result_text(result), "mine"));
    EXPECT(evs_list(next(), &error) == EVS_OK && evs_result_string(result, "schemes.0.name"));
    evs_scheme_free(parsed);
    evs_scheme_free(loaded);
}

static void rosenbrock(const double *x, size_t stride, size_t count, double *fitness, void *user) {
    for (size_t i = 0; i < count; i++) {
        const double valley = x[stride + i] - x[i] * x[i], along = *(const double *)user - x[i];
        fitness[i] = 100 * valley * valley + along * along;
    }
}

static int stop_at_once(const evs_progress *progress, void *runs) {
    *(size_t *)runs = progress->runs_total;
    return 1;
}

/* The residuals are the release's own, to the bit. */
static void evolve(evs_search search) {
    evs_evolution sizes = EVS_EVOLUTION_DEFAULTS;
    sizes.population = 24;
    sizes.max_generations = 40;
    sizes.keep_history = 1;
    search.seed = 5;
    search.runs = 2;
    evs_fd_problem stencil = EVS_FD_PROBLEM_DEFAULTS;
    stencil.offsets = "-1,1";
    EXPECT(evs_evolve_fd(&stencil, &sizes, &search, next(), &error) == EVS_OK);
    EXPECT(number("residual") == 0x1.25b52f9d8f955p+6);
    EXPECT(says(evs_result_history(result), "run,generation,evaluations,residual"));
    evs_ab_problem adams = EVS_AB_PROBLEM_DEFAULTS;
    adams.steps = 2;
    adams.points = 100;
    EXPECT(evs_evolve_ab(&adams, &sizes, &search, next(), &error) == EVS_OK);
    EXPECT(number("residual") == 0x1.f2c63f9e62195p-4);
    evs_rk_problem tableau = EVS_RK_PROBLEM_DEFAULTS;
    tableau.stages = 3;
    EXPECT(evs_evolve_rk(&tableau, &sizes, &search, next(), &error) == EVS_OK);
    EXPECT(number("residual") == 0x1.604397135441bp-4);
    evs_custom_problem own = EVS_CUSTOM_PROBLEM_DEFAULTS;
    own.dimensions = 2;
    own.fitness = rosenbrock;
    own.user = &(double){1.5};
    own.start_low = -2;
    own.start_high = 3;
    EXPECT(evs_evolve_custom(&own, &sizes, &search, next(), &error) == EVS_OK);
    EXPECT(number("residual") == 0x1.4e5955331ebdcp-6);
    EXPECT(evs_result_values(result, "best", NULL, 0) == 2 && number("settings.start_high") == 3);

    size_t runs = 0;
    search.progress = stop_at_once;
    search.progress_user = &runs;
    search.team = NULL;
    EXPECT(evs_evolve_rk(&tableau, &sizes, &search, next(), &error) == EVS_INTERRUPTED && runs == 2);
}

static void design(const evs_search *search) {
    evs_design settings = EVS_DESIGN_DEFAULTS;
    settings.digits = 20;
    evs_rk_goal pair = EVS_RK_GOAL_DEFAULTS;
    pair.order = 3;
    pair.embedded = 1;
    EXPECT(evs_design_rk(&pair, &settings, search, next(), &error) == EVS_OK);
    EXPECT(number("analysis.embedded_order") == 2 && says(evs_scheme_kind(evs_result_scheme(result)), "rk"));
    evs_fd_goal stencil = EVS_FD_GOAL_DEFAULTS;
    stencil.offsets = "-2:2";
    EXPECT(evs_design_fd(&stencil, &settings, search, next(), &error) == EVS_OK);
    EXPECT(number("scheme.weights.0") == 1.0 / 12);
    evs_ab_goal adams = EVS_AB_GOAL_DEFAULTS;
    adams.steps = 3;
    EXPECT(evs_design_ab(&adams, &settings, search, next(), &error) == EVS_OK);
    EXPECT(number("scheme.weights.0") == 23.0 / 12);
}

static void study(const char *folder, const evs_search *search) {
    evs_study_plan plan = EVS_STUDY_PLAN_DEFAULTS;
    plan.part = "validation";
    plan.folder = folder;
    plan.max_generations = 5;
    EXPECT(evs_study(&plan, search, next(), &error) == EVS_OK &&
           evs_result_string(result, "claims.0.verdict"));
    char path[4096];
    snprintf(path, sizeof path, "%s/claims.json", folder);
    EXPECT(evs_write_file(path, evs_result_json(result), &error) == EVS_OK && remove(path) == 0);
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    EXPECT(says(evs_version(), "."));
    evs_search search = EVS_SEARCH_DEFAULTS;
#ifdef WITH_MPI
    evs_team *team = NULL;
    EXPECT(evs_mpi_start(&team, &error) == EVS_OK && team && team->ranks == 1);
    search.team = team;
#endif
    read_check_and_export();
    evolve(search);
    design(&search);
    search.runs = 1;
    study(argv[1], &search);
    next();
#ifdef WITH_MPI
    evs_mpi_finish(team);
#endif
    return failures != 0;
}
