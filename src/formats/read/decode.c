#include "formats/read/decode.h"

#include "base/bounds.h"
#include "base/utf8.h"

#include <string.h>

enum { NOT_A_CHARACTER = 0xFFFD };

static const struct spelling {
    uint32_t first, last;
    const char *plain;
} spellings[] = {
    {0x0B, 0x0C, " "},        {0x1A, 0x1A, ""},          {0x85, 0x85, "\n"},       {0xA0, 0xA0, " "},
    {0xA6, 0xA6, "|"},        {0xAF, 0xAF, "-"},         {0xBC, 0xBC, "1/4"},      {0xBD, 0xBD, "1/2"},
    {0xBE, 0xBE, "3/4"},      {0xD7, 0xD7, "*"},         {0x2C6, 0x2C6, "hat"},    {0x302, 0x302, "hat"},
    {0x303, 0x303, "tilde"},  {0x304, 0x305, "bar"},     {0x3B1, 0x3B1, "alpha"},  {0x3B2, 0x3B2, "beta"},
    {0x2000, 0x200A, " "},    {0x200B, 0x200F, ""},      {0x2010, 0x2015, "-"},    {0x2018, 0x2019, "'"},
    {0x201C, 0x201E, "\""},   {0x2028, 0x2029, "\n"},    {0x202A, 0x202E, ""},     {0x202F, 0x202F, " "},
    {0x2032, 0x2032, "'"},    {0x2044, 0x2044, "/"},     {0x2060, 0x2060, ""},     {0x2150, 0x2150, "1/7"},
    {0x2151, 0x2151, "1/9"},  {0x2152, 0x2152, "1/10"},  {0x2153, 0x2153, "1/3"},  {0x2154, 0x2154, "2/3"},
    {0x2155, 0x2155, "1/5"},  {0x2156, 0x2156, "2/5"},   {0x2157, 0x2157, "3/5"},  {0x2158, 0x2158, "4/5"},
    {0x2159, 0x2159, "1/6"},  {0x215A, 0x215A, "5/6"},   {0x215B, 0x215B, "1/8"},  {0x215C, 0x215C, "3/8"},
    {0x215D, 0x215D, "5/8"},  {0x215E, 0x215E, "7/8"},   {0x2212, 0x2212, "-"},    {0x2215, 0x2215, "/"},
    {0x2217, 0x2217, "*"},    {0x2223, 0x2223, "|"},     {0x2500, 0x2501, "-"},    {0x2502, 0x2503, "|"},
    {0x250C, 0x254B, "+"},    {0x2550, 0x2550, "="},     {0x2551, 0x2551, "|"},    {0x2552, 0x2570, "+"},
    {0x3000, 0x3000, " "},    {0xFE63, 0xFE63, "-"},     {0xFEFF, 0xFEFF, ""},     {0xB2, 0xB2, "^2"},
    {0xB3, 0xB3, "^3"},       {0xB7, 0xB7, "*"},         {0xF7, 0xF7, "/"},        {0x3B3, 0x3B3, "gamma"},
    {0x3B4, 0x3B4, "delta"},  {0x3B5, 0x3B5, "epsilon"}, {0x3B6, 0x3B6, "zeta"},   {0x3B7, 0x3B7, "eta"},
    {0x3B8, 0x3B8, "theta"},  {0x3BA, 0x3BA, "kappa"},   {0x3BB, 0x3BB, "lambda"}, {0x3BC, 0x3BC, "mu"},
    {0x3BD, 0x3BD, "nu"},     {0x3BE, 0x3BE, "xi"},      {0x3C0, 0x3C0, "pi"},     {0x3C1, 0x3C1, "rho"},
    {0x3C3, 0x3C3, "sigma"},  {0x3C4, 0x3C4, "tau"},     {0x3C6, 0x3C6, "phi"},    {0x3C9, 0x3C9, "omega"},
    {0x221A, 0x221A, "sqrt"}, {0x221B, 0x221B, "cbrt"},  {0x22C5, 0x22C5, "*"},    {0x109, 0x109, "chat"},
};

static void add_character(text *plain, uint32_t code) {
    if (code >= 0xFF01 && code <= 0xFF5E) /* full width */
        code -= 0xFF01 - '!';
    if (code >= 0x2080 && code <= 0x2089) /* subscripts */
        code -= 0x2080 - '0';
    if (code == '\n' || code == '\t' || (code >= ' ' && code <= '~')) {
        text_repeat(plain, (char)code, 1);
        return;
    }
    const char *spelled = "?";
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (code >= spellings[i].first && code <= spellings[i].last)
            spelled = spellings[i].plain;
    /* A digit before a one-character fraction must not join its numerator. */
    if (spelled[0] && spelled[1] == '/' && plain->length &&
        strchr("0123456789.", plain->data[plain->length - 1]))
        spelled = "?";
    text_add(plain, spelled);
}

typedef struct encoding {
    size_t width;
    bool big_endian;
} encoding;

/* Without a byte-order mark, wide text shows in the zero bytes of its first character. */
static encoding detect_encoding(const unsigned char *at, size_t length) {
    if (length < 4)
        return (encoding){1, false};
    const bool little = (at[0] == 0xFF && at[1] == 0xFE) || (at[0] && !at[1]);
    if (!at[0] && !at[1])
        return (encoding){4, true};
    if (little)
        return (encoding){!at[2] && !at[3] ? 4 : 2, false};
    return (encoding){(at[0] == 0xFE && at[1] == 0xFF) || !at[0] ? 2 : 1, true};
}

/* Of a legacy code page only the spaces and dashes matter, and the Windows pages agree on those. */
static uint32_t legacy_character(unsigned char byte) {
    return byte == 0xA0 ? ' ' : byte == 0x96 || byte == 0x97 ? '-' : NOT_A_CHARACTER;
}

static size_t read_character(encoding e, const unsigned char *at, size_t left, uint32_t *code) {
    if (e.width == 1) {
        const size_t size = utf8_read(at, left, code);
        if (!size)
            *code = legacy_character(*at);
        return size ? size : 1;
    }
    *code = 0;
    if (left < e.width)
        return left;
    for (size_t i = 0; i < e.width; i++)
        *code = *code << 8 | at[e.big_endian ? i : e.width - 1 - i];
    return e.width;
}

evs_status source_decode(const source *from, const void *bytes, size_t length, text *plain) {
    const unsigned char *all = bytes;
    if (length >= 4 && (memcmp(all, "PK\3\4", 4) == 0 || memcmp(all, "\xD0\xCF\x11\xE0", 4) == 0))
        return REFUSE_AT(from, 0, "this is a workbook or an archive, not text: save the sheet as CSV");
    const encoding e = detect_encoding(all, length);
    size_t line = 1;
    uint32_t previous = 0;
    text_add(plain, "");
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        at += read_character(e, all + at, length - at, &code);
        if (!code)
            return REFUSE_AT(from, line, "a zero byte or half a character: this is not a whole text file");
        if (code != '\n' || previous != '\r') {
            line += code == '\n' || code == '\r';
            add_character(plain, code == '\r' ? '\n' : code);
        }
        previous = code;
    }
    return plain->failed ? OUT_OF_MEMORY(from->error) : EVS_OK;
}
