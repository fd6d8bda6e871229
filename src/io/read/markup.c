#include "io/read/markup.h"

#include "base/bounds.h"
#include "io/read/ascii.h"

typedef struct stripper {
    const char *start;
    const char *at;
    text *out;
    bool latex;
    bool in_table;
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

static void trim_spaces(const stripper *s) {
    while (last_added(s) == ' ')
        s->out->data[--s->out->length] = '\0';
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

/* Copies {a group} or one character, without spaces. Nested markup stays, and is refused as a number. */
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

static void add_fraction(stripper *s) {
    const size_t length = s->out->length;
    trim_spaces(s);
    if (s->out->length < length && last_added(s) != '-')
        text_add(s->out, " ");
    /* 1\frac{1}{2} is not 11/2. */
    if (is_digit(last_added(s)))
        text_add(s->out, "?");
    copy_argument(s);
    text_add(s->out, "/");
    copy_argument(s);
}

static void change_environment(stripper *s, bool begins) {
    const bool has_columns = starts_with(s->at, "{array}") || starts_with(s->at, "{tabular}");
    if (has_columns)
        s->in_table = begins;
    skip_group(s, '{', '}');
    if (begins)
        skip_group(s, '[', ']');
    if (begins && has_columns)
        skip_group(s, '{', '}');
    text_repeat(s->out, ROW_END, 1);
}

static void strip_command(stripper *s) {
    const char *name = s->at;
    while (is_letter(*s->at))
        s->at++;
    const size_t length = (size_t)(s->at - name);
    if (!length) {
        if (take(s, "\\")) {
            skip_group(s, '[', ']');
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
    } else if (word_in(name, length, " begin end ")) {
        change_environment(s, *name == 'b');
    } else if (word_in(name, length, " times cdot ")) {
        trim_spaces(s);
        s->at += strspn(s->at, " ");
        const bool power = take(s, "10^");
        text_add(s->out, power ? "e" : "*");
        if (power)
            copy_argument(s);
    } else if (word_in(name, length,
                       " caption label phantom hphantom vphantom cline noalign rule hspace vspace "
                       "renewcommand setlength documentclass usepackage ")) {
        skip_group(s, '[', ']');
        while (*s->at == '{')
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
    } else if (is_one_of(*s->at, "{}$^")) {
        /* 2^3 is not 23. */
        text_add(s->out, *s->at++ == '^' && is_digit(last_added(s)) ? "^" : "");
    } else {
        return false;
    }
    return true;
}

static bool strip_markdown(stripper *s) {
    const bool power = starts_with(s->at, "**") && is_digit(last_added(s)) && is_digit(s->at[2]);
    return (!power && take(s, "**")) || take(s, "`") || take(s, "$");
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

evs_status markup_strip(const source *from, const char *plain, text *bare) {
    stripper s = {plain, plain, bare, has_latex(plain), false};
    text_add(bare, "");
    while (*s.at) {
        if (starts_comment(&s)) {
            strip_comment(&s);
        } else if (take(&s, "/*")) {
            for (; *s.at && !take(&s, "*/"); s.at++)
                text_add(bare, *s.at == '\n' ? "\n" : "");
            text_add(bare, " ");
        } else if (take(&s, "//") || take(&s, "/")) {
            trim_spaces(&s);
            text_add(bare, "/");
            s.at += strspn(s.at, " ");
        } else if (!strip_markdown(&s) && !(s.latex && strip_latex(&s))) {
            text_add_bytes(bare, s.at++, 1);
        }
    }
    return bare->failed ? OUT_OF_MEMORY(from->error) : EVS_OK;
}
