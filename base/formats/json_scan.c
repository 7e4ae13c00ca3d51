#include "base/formats/json_scan.h"

#include "base/text/text.h"
#include "base/text/utf8.h"

#include <string.h>

enum {
    LONGEST_NUMBER = 63, /* all that cJSON reads */
    LONGEST_QUOTE = 40,
};

struct scanner {
    const char *name;
    const char *at;
    struct json_place place; /* of `at` */
    struct json_place *places;
    size_t count;
    struct diag *diag;
};

static bool scan_value(struct scanner *scanner, struct json_place place, unsigned depth);

static bool locate(const struct scanner *scanner, struct json_place place)
{
    return diag_prefix(scanner->diag, "%s:%u:%u", scanner->name, place.line, place.column);
}

static bool fail_at(const struct scanner *scanner, struct json_place place, const char *cause)
{
    diag_fail(scanner->diag, "%s", cause);
    return locate(scanner, place);
}

static void advance(struct scanner *scanner, size_t characters)
{
    for (size_t i = 0; i < characters; i++) {
        if (utf8_next(&scanner->at) == '\n')
            scanner->place = (struct json_place){scanner->place.line + 1, 1};
        else
            scanner->place.column++;
    }
}

static void skip_spaces(struct scanner *scanner)
{
    advance(scanner, strspn(scanner->at, " \t\n"));
}

static bool accept(struct scanner *scanner, char mark)
{
    skip_spaces(scanner);
    if (*scanner->at != mark)
        return false;
    advance(scanner, 1);
    return true;
}

/* The length of a bare word or number. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    while (text_is_letter(text[length]) || text_is_digit(text[length]) ||
           (text[length] && strchr("+-._$", text[length])))
        length++;
    return length;
}

static int quoted_length(const char *text)
{
    const size_t length = word_length(text);
    return length < LONGEST_QUOTE ? (int)length : LONGEST_QUOTE;
}

static bool fail_expecting(const struct scanner *scanner, const char *expected)
{
    const char *at = scanner->at;
    const char *next = at;
    const uint32_t found = utf8_next(&next);
    struct diag *diag = scanner->diag;
    if (found == '\0')
        diag_fail(diag, "the file ends where %s should follow; is it cut short?", expected);
    else if (found == '#' || text_starts_with(at, "//") || text_starts_with(at, "/*"))
        diag_fail(diag, "JSON has no comments; remove this one");
    else if (found == '\'' || (found >= 0x2018 && found <= 0x201E))
        diag_fail(diag, "JSON takes only straight double quotes (\"); retype this one");
    else if (word_length(at) > 0)
        diag_fail(diag, "expected %s, but found %.*s", expected, quoted_length(at), at);
    else if (found > ' ' && found <= '~')
        diag_fail(diag, "expected %s, but found '%c'", expected, *at);
    else
        diag_fail(diag, "expected %s, but found the character U+%04X", expected, found);
    return locate(scanner, scanner->place);
}

/* The value of a \uXXXX, or 0. */
static uint32_t escaped_unit(const char *text)
{
    if (!text_starts_with(text, "\\u"))
        return 0;
    uint32_t unit = 0;
    for (size_t i = 2; i < 6; i++) {
        const int digit = text_hex_digit(text[i]);
        if (digit < 0)
            return 0;
        unit = unit << 4 | (uint32_t)digit;
    }
    return unit;
}

/* 0 for a bad escape. */
static size_t escape_length(const char *text)
{
    if (text[1] && strchr("\"\\/bfnrt", text[1]))
        return 2;
    const uint32_t unit = escaped_unit(text);
    if (utf16_is_high(unit))
        return utf16_is_low(escaped_unit(text + 6)) ? 12 : 0;
    return unit == 0 || utf16_is_low(unit) ? 0 : 6;
}

static bool scan_string(struct scanner *scanner)
{
    const struct json_place start = scanner->place;
    advance(scanner, 1);
    while (*scanner->at != '"') {
        const unsigned char byte = (unsigned char)*scanner->at;
        if (byte == '\0' || byte == '\n')
            return fail_at(scanner, start, "this string has no closing quote on its line");
        if (byte < ' ' && byte != '\t')
            return fail_at(scanner, scanner->place, "a control character in a string; remove it");
        if (text_starts_with(scanner->at, "\\u0000"))
            return fail_at(scanner, scanner->place, "a string cannot hold a NUL; remove it");
        const size_t length = byte == '\\' ? escape_length(scanner->at) : 1;
        if (length == 0)
            return fail_at(scanner, scanner->place,
                           "not a valid escape; write a backslash itself as \\\\");
        advance(scanner, length);
    }
    advance(scanner, 1);
    return true;
}

static bool skip_digits(const char **text)
{
    const size_t count = strspn(*text, "0123456789");
    *text += count;
    return count > 0;
}

static bool is_number(const char *word, size_t length)
{
    const char *at = word + (*word == '-');
    if ((at[0] == '0' && text_is_digit(at[1])) || !skip_digits(&at))
        return false;
    if (*at == '.') {
        at++;
        if (!skip_digits(&at))
            return false;
    }
    if (text_lower(*at) == 'e') {
        at += at[1] == '+' || at[1] == '-' ? 2 : 1;
        if (!skip_digits(&at))
            return false;
    }
    return at == word + length && length <= LONGEST_NUMBER;
}

static bool is_word(const char *word, size_t length, const char *name)
{
    return length == strlen(name) && text_starts_with(word, name);
}

static bool scan_word(struct scanner *scanner)
{
    const char *word = scanner->at;
    const size_t length = word_length(word);
    if (length == 0)
        return fail_expecting(scanner, "a value");
    if (!is_number(word, length) && !is_word(word, length, "true") &&
        !is_word(word, length, "false") && !is_word(word, length, "null")) {
        diag_fail(scanner->diag,
                  "%.*s is not a JSON number, true, false or null; put text in double quotes",
                  quoted_length(word), word);
        return locate(scanner, scanner->place);
    }
    advance(scanner, length);
    return true;
}

static bool scan_key(struct scanner *scanner)
{
    if (*scanner->at != '"')
        return fail_expecting(scanner, "a key in double quotes");
    return scan_string(scanner) && (accept(scanner, ':') || fail_expecting(scanner, "':'"));
}

static bool scan_container(struct scanner *scanner, unsigned depth)
{
    if (depth > JSON_MAX_DEPTH) {
        diag_fail(scanner->diag, "nested too deeply; the limit is %d levels", JSON_MAX_DEPTH);
        return locate(scanner, scanner->place);
    }
    const bool is_object = *scanner->at == '{';
    const char closer = is_object ? '}' : ']';
    advance(scanner, 1);
    if (accept(scanner, closer))
        return true;
    for (;;) {
        const struct json_place start = scanner->place;
        if ((is_object && !scan_key(scanner)) || !scan_value(scanner, start, depth))
            return false;
        if (accept(scanner, closer))
            return true;
        const struct json_place comma = scanner->place;
        if (!accept(scanner, ','))
            return fail_expecting(scanner, is_object ? "a comma or '}'" : "a comma or ']'");
        if (accept(scanner, closer))
            return fail_at(scanner, comma, "JSON allows no trailing comma; remove it");
    }
}

static bool scan_value(struct scanner *scanner, struct json_place place, unsigned depth)
{
    if (scanner->count == JSON_MAX_VALUES) {
        diag_fail(scanner->diag, "too many values; the limit is %d", JSON_MAX_VALUES);
        return locate(scanner, place);
    }
    *ARRAY_PUSH(scanner->places, scanner->count) = place;
    skip_spaces(scanner);
    if (*scanner->at == '{' || *scanner->at == '[')
        return scan_container(scanner, depth + 1);
    return *scanner->at == '"' ? scan_string(scanner) : scan_word(scanner);
}

static bool scan_document(struct scanner *scanner)
{
    skip_spaces(scanner);
    if (!*scanner->at)
        return diag_fail(scanner->diag, "%s: the file is empty; expected JSON", scanner->name);
    if (!strchr("{[\"-", *scanner->at) && !text_is_digit(*scanner->at))
        return fail_expecting(scanner, "JSON, which starts with '{'");
    if (!scan_value(scanner, scanner->place, 0))
        return false;
    skip_spaces(scanner);
    return !*scanner->at || fail_expecting(scanner, "the end of the file");
}

struct json_place *json_scan(const char *name, const char *text, size_t *count, struct diag *diag)
{
    struct scanner scanner = {.name = name, .at = text, .place = {1, 1}, .diag = diag};
    if (!scan_document(&scanner)) {
        free(scanner.places);
        return NULL;
    }
    *count = scanner.count;
    return scanner.places;
}
