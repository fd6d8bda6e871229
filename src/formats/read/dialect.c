#include "formats/read/dialect.h"

#include "base/bounds.h"
#include "formats/read/ascii.h"

#define BRACES .comment = "//", .block_start = "/*", .block_end = "*/", .has_braces = true

static const dialect dialects[] = {
    [PLAIN] = {.name = "plain text", .first_index = 1, .has_rows = true},
    [C_LIKE] = {.name = "C", BRACES, .divides_integers = true},
    [RUST] = {.name = "Rust", BRACES, .divides_integers = true},
    [SCRIPT] = {.name = "JavaScript", BRACES},
    [FORTRAN] = {.name = "Fortran", .comment = "!", .first_index = 1, .divides_integers = true},
    [PYTHON] = {.name = "Python", .comment = "#"},
    [JULIA] = {.name = "Julia",
               .comment = "#",
               .block_start = "#=",
               .block_end = "=#",
               .first_index = 1,
               .has_rows = true},
    [MATLAB] = {.name = "MATLAB",
                .comment = "%",
                .block_start = "%{\n",
                .block_end = "%}",
                .first_index = 1,
                .has_rows = true},
    [MATHEMATICA] = {.name = "Mathematica", .block_start = "(*", .block_end = "*)", .first_index = 1},
    [R_LANGUAGE] = {.name = "R", .comment = "#", .first_index = 1},
};

static const char *const endings[COUNT_OF(dialects)] = {
    [C_LIKE] = " c h cc cpp cxx hh hpp hxx c++ cu cuh tpp ipp inl java cs go kt scala swift ",
    [RUST] = " rs ",
    [SCRIPT] = " js mjs ts ",
    [FORTRAN] = " f for f77 f90 f95 f03 f08 ftn fpp ",
    [PYTHON] = " py pyx yaml yml toml ",
    [JULIA] = " jl ",
    [MATLAB] = " m ",
    [MATHEMATICA] = " wl wls ",
    [R_LANGUAGE] = " r ",
};

/* A line that starts with `start` and holds `inside`, in any case for Fortran, speaks for a language. */
static const struct sign {
    language language;
    const char *start, *inside;
} signs[] = {
    {C_LIKE, "#include", ""},
    {C_LIKE, "#define ", ""},
    {C_LIKE, "static ", "="},
    {C_LIKE, "double ", ";"},
    {C_LIKE, "double ", "= {"},
    {C_LIKE, "double[", "="},
    {C_LIKE, "float ", ";"},
    {C_LIKE, "float ", "= {"},
    {C_LIKE, "long double ", "="},
    {C_LIKE, "const ", "double"},
    {C_LIKE, "const ", "float"},
    {C_LIKE, "const ", "] = {"},
    {C_LIKE, "const ", "Real "},
    {C_LIKE, "const ", "_type "},
    {C_LIKE, "constexpr ", "="},
    {C_LIKE, "private ", "="},
    {C_LIKE, "public ", "="},
    {C_LIKE, "final ", "="},
    {C_LIKE, "", "std::"},
    {C_LIKE, "", "RCONST("},
    {C_LIKE, "", "static_cast"},
    {RUST, "", "f64"},
    {RUST, "let mut ", "="},
    {RUST, "pub ", ":"},
    {SCRIPT, "var ", "= ["},
    {SCRIPT, "const ", "= ["},
    {SCRIPT, "let ", "= ["},
    {FORTRAN, "real", "::"},
    {FORTRAN, "integer", "::"},
    {FORTRAN, "double precision", "::"},
    {FORTRAN, "real*8", ""},
    {FORTRAN, "parameter", "("},
    {FORTRAN, "implicit none", ""},
    {FORTRAN, "subroutine ", "("},
    {FORTRAN, "data ", "/"},
    {FORTRAN, "", "(/"},
    {FORTRAN, "end subroutine", ""},
    {PYTHON, "import ", " as "},
    {PYTHON, "from ", " import "},
    {PYTHON, "def ", "("},
    {PYTHON, "", "np."},
    {PYTHON, "", "numpy"},
    {PYTHON, "self.", "="},
    {PYTHON, "", "torch."},
    {PYTHON, "", "\": ["},
    {PYTHON, "", "': ["},
    {JULIA, "", "convert(T"},
    {JULIA, "function ", "::"},
    {JULIA, "", "big\""},
    {JULIA, "", "BigFloat"},
    {JULIA, "", "Float64"},
    {JULIA, "", "zeros(T"},
    {JULIA, "", "@SVector"},
    {JULIA, "", "@SMatrix"},
    {JULIA, "", "Rational{"},
    {MATLAB, "function ", "] ="},
    {MATLAB, "", ", ..."},
    {MATLAB, "endfunction", ""},
    {MATHEMATICA, "", "Sqrt["},
    {MATHEMATICA, "(*", "*)"},
    {R_LANGUAGE, "", "<- c("},
};

/* Signs stand early in a line. */
enum { LINE_SEEN = 200, FIXED_MARGIN = 5 };

dialect dialect_of(language l) {
    dialect d = dialects[l];
    d.language = l;
    return d;
}

static void count_signs(const char *at, size_t length, size_t votes[]) {
    char line[LINE_SEEN + 1] = "", lower[LINE_SEEN + 1] = "";
    for (size_t i = 0; i < length && i < LINE_SEEN; i++) {
        line[i] = at[i];
        lower[i] = to_lower(at[i]);
    }
    const bool comment = is_one_of(*line, "#%!") || starts_with(line, "//");
    for (const struct sign *s = signs; s < signs + COUNT_OF(signs); s++) {
        const char *seen = s->language == FORTRAN ? lower : line;
        /* Rust's arrays look like JavaScript's, but for their types. */
        if ((*s->start ? *s->start == *seen && starts_with(seen, s->start) : !comment) &&
            strstr(seen, s->inside))
            votes[s->language] += s->language == SCRIPT ? 1 : 2;
    }
}

static bool has_fixed_form(const char *plain) {
    bool marked = false;
    for (const char *at = plain; *at; at += *at == '\n') {
        const size_t length = strcspn(at, "\n"), margin = strspn(at, " ");
        const bool comment = is_one_of(*at, "Cc*!#");
        if (!comment && margin < FIXED_MARGIN && is_letter(at[margin]))
            return false;
        if (is_one_of(*at, "Cc") && is_one_of(at[1 + strspn(at + 1, " 0123456789")], "(=") && at[1] != '=' &&
            at[1] != ' ')
            return false;
        marked |=
            is_one_of(*at, "Cc*") || (margin == FIXED_MARGIN && !is_letter(at[margin]) && length > margin);
        if (!comment && length > FIXED_MARGIN + 1 && length < 72 && at[length - 1] == '&')
            return false;
        at += length;
    }
    return marked;
}

dialect dialect_recognise(const char *file_name, const char *plain) {
    const char *ending = strrchr(file_name, '.');
    language found = PLAIN;
    for (size_t l = C_LIKE; ending && l < COUNT_OF(dialects); l++)
        if (word_in(ending + 1, strlen(ending + 1), endings[l]))
            found = (language)l;
    size_t votes[COUNT_OF(dialects)] = {0};
    for (const char *at = plain; *at && (found == PLAIN || found == MATLAB || found == C_LIKE);) {
        at += strspn(at, " \t\n");
        const size_t length = strcspn(at, "\n");
        if (length)
            count_signs(at, length, votes);
        at += length;
    }
    /* Mathematica shares MATLAB's ending, and Fortran's included files C's. */
    if (found == MATLAB &&
        (votes[MATHEMATICA] > votes[MATLAB] || (strstr(plain, "{{") && !strchr(plain, '%'))))
        found = MATHEMATICA;
    if (found == C_LIKE && votes[FORTRAN] > votes[C_LIKE] && !strchr(plain, '{'))
        found = FORTRAN;
    if (found == PLAIN && !strstr(plain, "\\begin{"))
        for (size_t l = C_LIKE; l < COUNT_OF(dialects); l++)
            found = votes[l] > votes[found] ? (language)l : found;
    dialect d = dialect_of(found);
    d.fixed_form = found == FORTRAN && has_fixed_form(plain);
    return d;
}
