#include "formats/read/markup.h"

#include "base/bounds.h"
#include "formats/read/ascii.h"

typedef struct stripper {
    const char *start;
    const char *at;
    text *out;
    bool latex;
    bool in_table;
    bool typesetting;  /* the digits of this step are sizes, columns or the 10 of a power */
    size_t step_start; /* where the output of this step starts */
    size_t line;
    size_t depth;         /* of arguments */
    size_t rational_line; /* the last with 1 // 2 */
    size_t comment_line;  /* the last where // starts a comment */
} stripper;

static bool take(stripper *s, const char *word) {
    if (!starts_with(s->at, word))
        return false;
    s->at += strlen(word);
    return true;
}

static char last_added(const stripper *s) {
    return text_string(s->out)[s->out->length ? s->out->length - 1 : 0];
}

static void trim_spaces(stripper *s) {
    while (last_added(s) == ' ')
        s->out->data[--s->out->length] = '\0';
    if (s->step_start > s->out->length)
        s->step_start = s->out->length;
}

/* Passes a group that closes on its own line, or the rest of the line. */
static void skip_group(stripper *s, char open, char close) {
    if (*s->at != open)
        return;
    size_t depth = 0;
    do {
        depth += *s->at == open;
        depth -= *s->at++ == close;
    } while (depth && *s->at && *s->at != '\n');
}

/* Passes an argument that says how to set the table. One that is left open may have swallowed cells. */
static void skip_setting(stripper *s, char open, char close) {
    if (*s->at != open)
        return;
    skip_group(s, open, close);
    s->typesetting = s->at[-1] == close;
}

/* Copies {a group} or one character, without spaces. */
static void copy_argument(stripper *s) {
    s->at += strspn(s->at, " ");
    const char *from = s->at;
    if (*from != '{') {
        if (is_letter(*from) || is_digit(*from))
            text_add_bytes(s->out, s->at++, 1);
        return;
    }
    skip_group(s, '{', '}');
    for (; from < s->at; from++) {
        if (starts_with(from, "\\,"))
            from++;
        else if (!is_one_of(*from, "{} "))
            text_add_bytes(s->out, from, 1);
    }
}

static void strip_next(stripper *s);

/* NOLINTBEGIN(misc-no-recursion): add_operand limits the depth */

/* An argument that is more than a number goes in brackets, with its own markup stripped. */
static void add_operand(stripper *s, bool always_brackets) {
    enum { DEEPEST = 20 };
    s->at += strspn(s->at, " ");
    const char *start = s->at + 1, *digits = start + (*s->at && *start == '-');
    if (*s->at != '{' && !always_brackets && *s->at != '\\') {
        copy_argument(s);
        return;
    }
    if (*s->at == '{' && !always_brackets &&
        (s->depth == DEEPEST || digits[strspn(digits, "0123456789.,\\ ")] == '}')) {
        copy_argument(s);
        return;
    }
    text_add(s->out, "(");
    if (*s->at == '{' && s->depth < DEEPEST) {
        skip_group(s, '{', '}');
        const char *end = s->at;
        s->depth++;
        for (s->at = start; s->at + 1 < end && !s->out->failed;)
            if (!take(s, " "))
                strip_next(s);
        s->depth--;
        s->at = s->at > end ? s->at : end;
    } else {
        copy_argument(s);
    }
    text_add(s->out, ")");
    s->typesetting = false;
}

/* Makes the product in 2\sqrt{3} or \frac{1}{2}\gamma explicit. */
static void add_factor(stripper *s, const char *name, size_t length) {
    if (s->in_table)
        trim_spaces(s);
    if (is_digit(last_added(s)) || last_added(s) == ')')
        text_add(s->out, "*");
    text_add_bytes(s->out, name, length);
}

static void add_fraction(stripper *s) {
    const size_t length = s->out->length;
    trim_spaces(s);
    if (s->out->length < length && !is_one_of(last_added(s), "+-"))
        text_add(s->out, " ");
    /* 1\frac{1}{2} is not 11/2. */
    if (is_digit(last_added(s)))
        text_add(s->out, "?");
    add_operand(s, false);
    text_add(s->out, "/");
    add_operand(s, false);
}

static void change_environment(stripper *s, bool begins) {
    const bool has_columns = starts_with(s->at, "{array}") || starts_with(s->at, "{tabular}");
    if (has_columns)
        s->in_table = begins;
    skip_group(s, '{', '}');
    if (begins)
        skip_group(s, '[', ']');
    if (begins && has_columns)
        skip_setting(s, '{', '}');
    text_repeat(s->out, ROW_END, 1);
}

static void strip_command(stripper *s) {
    const char *name = s->at;
    while (is_letter(*s->at))
        s->at++;
    const size_t length = (size_t)(s->at - name);
    if (!length) {
        if (take(s, "\\")) {
            const char *space = s->at;
            skip_group(s, '[', ']');
            s->typesetting = s->at > space && is_letter(s->at[-2]); /* it ends in a unit */
            text_repeat(s->out, ROW_END, 1);
        } else if (is_one_of(*s->at, ",;:![]() ")) {
            s->at++;
        } else if (is_one_of(*s->at, "_%#&")) {
            text_add_bytes(s->out, s->at++, 1);
        }
    } else if (word_in(name, length, " frac dfrac tfrac sfrac nicefrac ")) {
        add_fraction(s);
    } else if (word_in(name, length, " hat widehat tilde widetilde bar ")) {
        copy_argument(s);
        text_add(s->out, "hat");
    } else if (word_in(name, length, " sqrt ")) {
        add_factor(s, name, length);
        add_operand(s, true);
    } else if (word_in(name, length, " gamma delta lambda theta pi ")) {
        add_factor(s, name, length);
    } else if (word_in(name, length, " begin end ")) {
        change_environment(s, *name == 'b');
    } else if (word_in(name, length, " times cdot ")) {
        trim_spaces(s);
        s->at += strspn(s->at, " ");
        const bool power = take(s, "10^");
        text_add(s->out, power ? "e" : "*");
        if (power)
            copy_argument(s);
        s->typesetting = power;
    } else if (word_in(name, length,
                       " label phantom hphantom vphantom cline noalign hspace vspace documentclass "
                       "usepackage ")) {
        skip_setting(s, '[', ']');
        skip_setting(s, '{', '}');
    } else if (word_in(name, length, " rule renewcommand setlength ")) {
        skip_setting(s, '[', ']');
        skip_setting(s, '{', '}');
        skip_setting(s, '{', '}');
    } else if (word_in(name, length, " caption ")) {
        skip_group(s, '[', ']');
        skip_group(s, '{', '}');
    } else if (word_in(name, length, " quad qquad ")) {
        text_add(s->out, " ");
    } else if (!word_in(name, length,
                        " hline toprule midrule bottomrule displaystyle textstyle text mathrm "
                        "mbox mathbf textbf left right centering small num ")) {
        text_add_bytes(s->out, name, length);
    }
}

static bool strip_latex(stripper *s) {
    if (take(s, "\\")) {
        strip_command(s);
    } else if (take(s, "&")) {
        text_add(s->out, s->in_table || *s->at != '=' ? "\t" : "");
    } else if (starts_with(s->at, "_{")) {
        s->at++;
        text_add(s->out, "[");
        copy_argument(s);
        text_add(s->out, "]");
    } else if (s->in_table && is_one_of(*s->at, "\n\t")) {
        text_repeat(s->out, *s->at++ == '\n' ? LINE_END : ' ', 1);
    } else if (*s->at == '^' && (is_digit(last_added(s)) || last_added(s) == ')' ||
                                 (last_added(s) == 'a' && is_digit(s->at[1 + (s->at[1] == '{')])))) {
        text_add_bytes(s->out, s->at++, 1);
        add_operand(s, false);
    } else if (is_one_of(*s->at, "{}$^") || (s->in_table && *s->at == ' ' && is_one_of(s->at[1], "+-") &&
                                             (is_digit(last_added(s)) || last_added(s) == ')'))) {
        s->at++;
    } else {
        return false;
    }
    return true;
}

static bool strip_markdown(stripper *s) {
    const bool power = starts_with(s->at, "**") && (is_digit(last_added(s)) || last_added(s) == ')') &&
                       (is_digit(s->at[2]) || s->at[2] == '(' || (s->at[2] == '-' && is_digit(s->at[3])));
    if (power) {
        s->at += 2;
        text_add(s->out, "^");
    }
    return power || take(s, "**") || take(s, "`") || take(s, "$");
}

/* Julia's 1 // 2: whole numbers on both sides, where a comment would go on in words or have a decimal. */
static bool is_spaced_rational(const stripper *s) {
    if (!starts_with(s->at, "//"))
        return false;
    const char *left = s->at;
    while (left > s->start && is_one_of(left[-1], " \t"))
        left--;
    const char *end = left;
    while (left > s->start && is_digit(left[-1]))
        left--;
    if (left == end || (left > s->start && (is_letter(left[-1]) || is_one_of(left[-1], "./"))))
        return false;
    const char *right = s->at + 2 + strspn(s->at + 2, " \t");
    right += is_one_of(*right, "+-");
    const size_t digits = strspn(right, "0123456789");
    right += digits;
    return digits && !is_one_of(*right, "./(:-") && !is_letter(right[strspn(right, " \t")]);
}

static bool starts_comment(const stripper *s) {
    static const char *const sheet_errors[] = {"#N/A", "#DIV/", "#VALUE!", "#REF!", "#NUM!", "#NAME?"};
    if (!is_one_of(*s->at, "#%!") && !starts_with(s->at, "//"))
        return false;
    for (size_t i = 0; i < COUNT_OF(sheet_errors); i++)
        if (starts_with(s->at, sheet_errors[i]))
            return false;
    return s->at == s->start || !(is_digit(s->at[-1]) || is_letter(s->at[-1])) || (s->latex && *s->at == '%');
}

static void strip_comment(stripper *s) {
    const char *words = s->at + strspn(s->at, "#%!/ ");
    const char *value = starts_with(words, "derivative") ? words + strlen("derivative") : "";
    if (*s->at == '/' && (s->at == s->start || s->at[-1] != ':')) /* and not a URL */
        s->comment_line = s->line;
    s->at += strcspn(s->at, "\n");
    /* The derivative may be stated in a comment, where other programs pass over it. */
    if (is_one_of(*value, ":=")) {
        text_repeat(s->out, ROW_END, 1);
        text_add_bytes(s->out, words, (size_t)(s->at - words));
        text_repeat(s->out, ROW_END, 1);
    }
}

static bool has_latex(const char *plain) {
    static const char *const signs[] = {"\\begin{", "frac{", "\\frac", "\\\\", "\\hat", "_{"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (strstr(plain, signs[i]))
            return true;
    return false;
}

static void add_slash(stripper *s) {
    trim_spaces(s);
    text_add(s->out, "/");
    s->at += strspn(s->at, " ");
}

/* Takes one comment, one piece of markup or one character. */
static void strip_next(stripper *s) {
    if (is_spaced_rational(s)) {
        if (!is_digit(s->at[-1]))
            s->rational_line = s->line;
        s->at += 2;
        add_slash(s);
    } else if (starts_comment(s)) {
        strip_comment(s);
    } else if (take(s, "/*")) {
        for (; *s->at && !take(s, "*/"); s->at++)
            text_add(s->out, *s->at == '\n' ? "\n" : "");
        text_add(s->out, " ");
    } else if (take(s, "//") || take(s, "/")) {
        add_slash(s);
    } else if (!strip_markdown(s) && !(s->latex && strip_latex(s))) {
        text_add_bytes(s->out, s->at++, 1);
    }
}

/* NOLINTEND(misc-no-recursion) */

static size_t count_digits(const char *at, const char *end) {
    size_t digits = 0;
    for (; at < end; at++)
        digits += is_digit(*at);
    return digits;
}

evs_status markup_strip(const source *from, const char *plain, text *bare, tally *account) {
    stripper s = {.start = plain, .at = plain, .out = bare, .latex = has_latex(plain), .line = 1};
    text_add(bare, "");
    while (*s.at && !bare->failed) {
        const char *taken = s.at;
        s.step_start = bare->length;
        s.typesetting = false;
        strip_next(&s);
        /* Whatever the step was, the digits that went in must come out, or be accounted for. */
        if (!s.typesetting && !bare->failed &&
            count_digits(taken, s.at) > count_digits(bare->data + s.step_start, bare->data + bare->length))
            tally_set_aside(account, s.line, taken, (size_t)(s.at - taken));
        for (; taken < s.at; taken++)
            s.line += *taken == '\n';
    }
    if (bare->failed)
        return OUT_OF_MEMORY(from->error);
    if (s.rational_line && s.comment_line)
        return REFUSE_AT(from, s.rational_line,
                         "// here may make a fraction, but on line %zu it starts a comment: write fractions "
                         "with one /, or comments with #",
                         s.comment_line);
    return EVS_OK;
}
