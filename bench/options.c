#include "bench/options.h"

#include "base/error.h"
#include "base/file.h"
#include "bench/program.h"

#include <getopt.h>
#include <string.h>

void options_print_help(void) {
    puts(
        "Usage: ./run bench [OPTIONS]\n\n"
        "Measures evoscheme's speed, in about a minute. docs/benchmarks.md has the method.\n\n"
        "  --only SUITE[,...]  only these suites\n"
        "  --all               the long suites too\n"
        "  --quick             a few seconds, to see that it runs; the figures are rough\n"
        "  --json              print the data instead of the table\n"
        "  --out FILE          also write the data, whole or not at all\n"
        "  --compare FILE      exit 1 if a ratio is worse than in FILE beyond the noise\n"
        "  --counts            count instructions under Valgrind; --compare then exits 1 at 2% more\n"
        "  --against COMMIT    build that commit, and time both programs in turns; exit 1 if this is slower\n"
        "  --history           plot the git history of bench/baseline.json; --out names the SVG\n"
        "  --peers             have ./run install pagmo and SciPy, and add the arrival and race suites\n"
        "  --help\n\nSuites:");
    for (const suite *s = suites; s < suites + suite_count; s++)
        printf("  %-9s %s%s\n", s->name, s->summary, s->is_long ? " (long)" : "");
}

static evs_status name_suites(options *o, const char *list, evs_error *error) {
    o->only = true;
    do {
        const size_t length = strcspn(list, ",");
        size_t i = 0;
        while (i < suite_count &&
               (strlen(suites[i].name) != length || strncmp(suites[i].name, list, length) != 0))
            i++;
        if (i == suite_count)
            return REFUSE(error, "there is no suite \"%.*s\"; --help lists them", (int)length, list);
        o->named[i] = true;
        list += length;
    } while (*list++);
    return EVS_OK;
}

evs_status options_read(options *o, int count, char **words, evs_error *error) {
    static const struct option known[] = {
        {"only", required_argument, NULL, 'n'},    {"all", no_argument, NULL, 'a'},
        {"quick", no_argument, NULL, 'q'},         {"json", no_argument, NULL, 'j'},
        {"out", required_argument, NULL, 'o'},     {"compare", required_argument, NULL, 'c'},
        {"history", no_argument, NULL, 'y'},       {"peers", no_argument, NULL, 'p'},
        {"help", no_argument, NULL, 'h'},          {"counts", no_argument, NULL, 'i'},
        {"against", required_argument, NULL, 'g'}, {NULL, 0, NULL, 0}};
    for (int at = optind, key; (key = getopt_long(count, words, "+:h", known, NULL)) != -1; at = optind) {
        if (key == ':')
            return REFUSE(error, "%s needs a value", words[at]);
        if (key == '?')
            return REFUSE(error, "unknown option %s; --help lists them", words[at]);
        if (key == 'n')
            TRY(name_suites(o, optarg, error));
        o->out = key == 'o' ? optarg : o->out;
        o->compare = key == 'c' ? optarg : o->compare;
        o->against = key == 'g' ? optarg : o->against;
        o->all |= key == 'a';
        o->quick |= key == 'q';
        o->json |= key == 'j';
        o->history |= key == 'y';
        o->peers |= key == 'p';
        o->counts |= key == 'i';
        o->help |= key == 'h';
    }
    if (optind < count)
        return REFUSE(error, "unexpected argument %s", words[optind]);
    if (o->only && o->all)
        return REFUSE(error, "give --only or --all, not both");
    if (o->history && (o->only || o->all || o->quick || o->json || o->peers || o->compare || o->counts))
        return REFUSE(error, "--history measures nothing, and takes only --out");
    if (o->against && (o->only || o->all || o->quick || o->peers || o->compare || o->counts || o->history))
        return REFUSE(error, "--against has its own fixed commands, and takes only --json and --out");
    if (o->counts && (o->only || o->all || o->quick || o->peers))
        return REFUSE(error, "--counts has its own fixed work, and takes only --json, --out and --compare");
    if (o->out && o->compare && file_same_destination(o->out, o->compare))
        return REFUSE(error, "--out would replace the file that --compare reads");
    if (o->peers && !o->help && !peer_at(0))
        return REFUSE(error, "no peer is installed; ./run bench --peers installs them");
    return EVS_OK;
}
