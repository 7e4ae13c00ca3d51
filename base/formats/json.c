/* Reading a document, in one pass that gives the causes and places which cJSON's own parser lacks.
 */
#include "base/formats/formats.h"

#include "base/text/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_NUMBER = 63,
    LONGEST_QUOTE = 40,
};

struct placed_item {
    const cJSON *item;
    struct json_place place;
};

struct json_doc {
    char *name;
    cJSON *root;
    struct placed_item *items;
    size_t count;
    bool is_sorted; /* by address; most documents are never asked for a place */
};

struct scanner {
    struct json_doc *doc;
    const char *at;
    struct json_place place; /* of `at` */
    struct strbuf text;      /* of the last string */
    struct diag *diag;
    struct diag flaw; /* the first fault of meaning, told only if the syntax is sound */
    struct json_place flaw_place;
};

static cJSON *scan_value(struct scanner *scanner, struct json_place place, unsigned depth);

PRINTF_LIKE(3, 4)
static bool fail_at(const struct scanner *scanner, struct json_place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(scanner->diag, format, arguments);
    va_end(arguments);
    return diag_locate(scanner->diag, scanner->doc->name, place.line, place.column);
}

PRINTF_LIKE(3, 4)
static void note_flaw(struct scanner *scanner, struct json_place place, const char *format, ...)
{
    if (scanner->flaw.message[0])
        return;
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(&scanner->flaw, format, arguments);
    va_end(arguments);
    scanner->flaw_place = place;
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
    const struct json_place place = scanner->place;
    if (found == '\0')
        return fail_at(scanner, place, "the file ends where %s should follow; is it cut short?",
                       expected);
    if (found == '#' || text_starts_with(at, "//") || text_starts_with(at, "/*"))
        return fail_at(scanner, place, "JSON has no comments; remove this one");
    if (found == '\'' || (found >= 0x2018 && found <= 0x201E))
        return fail_at(scanner, place,
                       "JSON takes only straight double quotes (\"); retype this one");
    if (word_length(at) > 0)
        return fail_at(scanner, place, "expected %s, but found %.*s", expected, quoted_length(at),
                       at);
    if (found > ' ' && found <= '~')
        return fail_at(scanner, place, "expected %s, but found '%c'", expected, *at);
    return fail_at(scanner, place, "expected %s, but found the character U+%04X", expected, found);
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

/* Gives the character that an escape stands for, or 0 for a bad one. */
static uint32_t unescape(const char *text, size_t *length)
{
    static const char letters[] = "\"\\/bfnrt";
    const char *letter = text[1] ? strchr(letters, text[1]) : NULL;
    const uint32_t unit = escaped_unit(text);
    *length = letter ? 2 : utf16_is_high(unit) ? 12 : 6;
    if (letter)
        return (uint32_t) "\"\\/\b\f\n\r\t"[letter - letters];
    if (!utf16_is_high(unit))
        return utf16_is_low(unit) ? 0 : unit;
    const uint32_t low = escaped_unit(text + 6);
    return utf16_is_low(low) ? utf16_join(unit, low) : 0;
}

/* Nearly all of a string is plain ASCII, which is taken a stretch at a time. */
static void take_plain_text(struct scanner *scanner)
{
    const char *end = scanner->at;
    while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
        end++;
    strbuf_append_bytes(&scanner->text, scanner->at, (size_t)(end - scanner->at));
    scanner->place.column += (unsigned)(end - scanner->at);
    scanner->at = end;
}

static bool scan_string(struct scanner *scanner)
{
    const struct json_place start = scanner->place;
    strbuf_clear(&scanner->text);
    advance(scanner, 1);
    for (take_plain_text(scanner); *scanner->at != '"'; take_plain_text(scanner)) {
        const unsigned char byte = (unsigned char)*scanner->at;
        if (byte == '\0' || byte == '\n')
            return fail_at(scanner, start, "this string has no closing quote on its line");
        if (byte < ' ' && byte != '\t')
            return fail_at(scanner, scanner->place, "a control character in a string; remove it");
        if (text_starts_with(scanner->at, "\\u0000"))
            return fail_at(scanner, scanner->place, "a string cannot hold a NUL; remove it");
        size_t length = 1;
        const char *next = scanner->at;
        const uint32_t character = byte == '\\' ? unescape(next, &length) : utf8_next(&next);
        if (character == 0)
            return fail_at(scanner, scanner->place,
                           "not a valid escape; write a backslash itself as \\\\");
        utf8_append(&scanner->text, character);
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

static cJSON *scan_word(struct scanner *scanner)
{
    const char *word = scanner->at;
    const size_t length = word_length(word);
    cJSON *item = NULL;
    if (length == 0) {
        fail_expecting(scanner, "a value");
    } else if (is_number(word, length)) {
        item = cJSON_CreateNumber(strtod(word, NULL));
    } else if (is_word(word, length, "true") || is_word(word, length, "false")) {
        item = cJSON_CreateBool(*word == 't');
    } else if (is_word(word, length, "null")) {
        item = cJSON_CreateNull();
    } else {
        fail_at(scanner, scanner->place,
                "%.*s is not a JSON number, true, false or null; put text in double quotes",
                quoted_length(word), word);
    }
    advance(scanner, length);
    return item;
}

/* `key_lines` has the keys that the object already has. */
static bool scan_member(struct scanner *scanner, cJSON *object, struct map *key_lines,
                        unsigned depth)
{
    const struct json_place start = scanner->place;
    if (*scanner->at != '"')
        return fail_expecting(scanner, "a key in double quotes");
    if (!scan_string(scanner) || (!accept(scanner, ':') && !fail_expecting(scanner, "':'")))
        return false;
    char *spelt = must_strdup(strbuf_text(&scanner->text));
    const char *key = text_trim(spelt);
    if (!map_add(key_lines, key, start.line))
        note_flaw(scanner, start,
                  "duplicate key \"%s\", first given on line %zu; merge the two or rename one", key,
                  map_get(key_lines, key));
    cJSON *value = scan_value(scanner, start, depth);
    if (value)
        cJSON_AddItemToObject(object, key, value);
    free(spelt);
    return value;
}

static bool scan_items(struct scanner *scanner, cJSON *container, struct map *key_lines,
                       unsigned depth)
{
    const bool is_object = cJSON_IsObject(container);
    const char closer = is_object ? '}' : ']';
    advance(scanner, 1);
    if (accept(scanner, closer))
        return true;
    while (is_object
               ? scan_member(scanner, container, key_lines, depth)
               : cJSON_AddItemToArray(container, scan_value(scanner, scanner->place, depth))) {
        if (accept(scanner, closer))
            return true;
        const struct json_place comma = scanner->place;
        if (!accept(scanner, ','))
            return fail_expecting(scanner, is_object ? "a comma or '}'" : "a comma or ']'");
        if (accept(scanner, closer))
            return fail_at(scanner, comma, "JSON allows no trailing comma; remove it");
    }
    return false;
}

static cJSON *scan_container(struct scanner *scanner, unsigned depth)
{
    if (depth > JSON_MAX_DEPTH) {
        fail_at(scanner, scanner->place, "nested too deeply; the limit is %d levels",
                JSON_MAX_DEPTH);
        return NULL;
    }
    cJSON *container = *scanner->at == '{' ? cJSON_CreateObject() : cJSON_CreateArray();
    struct map key_lines = {0};
    const bool ok = scan_items(scanner, container, &key_lines, depth);
    map_finish(&key_lines);
    if (ok)
        return container;
    cJSON_Delete(container);
    return NULL;
}

static cJSON *scan_value(struct scanner *scanner, struct json_place place, unsigned depth)
{
    struct json_doc *doc = scanner->doc;
    if (doc->count == JSON_MAX_VALUES) {
        fail_at(scanner, place, "too many values; the limit is %d", JSON_MAX_VALUES);
        return NULL;
    }
    const size_t index = doc->count;
    ARRAY_PUSH(doc->items, doc->count)->place = place;
    skip_spaces(scanner);
    cJSON *item = NULL;
    if (*scanner->at == '{' || *scanner->at == '[')
        item = scan_container(scanner, depth + 1);
    else if (*scanner->at != '"')
        item = scan_word(scanner);
    else if (scan_string(scanner))
        item = cJSON_CreateString(strbuf_text(&scanner->text));
    if (item && !isfinite(item->valuedouble))
        note_flaw(scanner, place, "this number is too large");
    doc->items[index].item = item;
    return item;
}

static bool scan_document(struct scanner *scanner)
{
    skip_spaces(scanner);
    if (!*scanner->at)
        return diag_fail(scanner->diag, "%s: the file is empty; expected JSON", scanner->doc->name);
    if (!strchr("{[\"-", *scanner->at) && !text_is_digit(*scanner->at))
        return fail_expecting(scanner, "JSON, which starts with '{'");
    scanner->doc->root = scan_value(scanner, scanner->place, 0);
    if (!scanner->doc->root)
        return false;
    skip_spaces(scanner);
    if (*scanner->at)
        return fail_expecting(scanner, "the end of the file");
    return !scanner->flaw.message[0] ||
           fail_at(scanner, scanner->flaw_place, "%s", scanner->flaw.message);
}

static int compare_addresses(const void *a, const void *b)
{
    const uintptr_t first = (uintptr_t)((const struct placed_item *)a)->item;
    const uintptr_t second = (uintptr_t)((const struct placed_item *)b)->item;
    return (first > second) - (first < second);
}

struct json_doc *json_parse(const char *name, const void *bytes, size_t size, struct diag *diag)
{
    char *text = text_decode(name, bytes, size, diag);
    if (!text)
        return NULL;
    struct json_doc *doc = must_alloc(1, sizeof *doc);
    doc->name = must_strdup(name);
    struct scanner scanner = {.doc = doc, .at = text, .place = {1, 1}, .diag = diag};
    if (!scan_document(&scanner)) {
        json_destroy(doc);
        doc = NULL;
    }
    strbuf_finish(&scanner.text);
    free(text);
    return doc;
}

void json_destroy(struct json_doc *doc)
{
    if (!doc)
        return;
    cJSON_Delete(doc->root);
    free(doc->items);
    free(doc->name);
    free(doc);
}

const cJSON *json_root(const struct json_doc *doc)
{
    return doc->root;
}

const char *json_name(const struct json_doc *doc)
{
    return doc->name;
}

struct json_place json_place(const struct json_doc *doc, const cJSON *item)
{
    if (!doc->is_sorted) {
        qsort(doc->items, doc->count, sizeof *doc->items, compare_addresses);
        ((struct json_doc *)doc)->is_sorted = true;
    }
    const struct placed_item wanted = {.item = item};
    const struct placed_item *found =
        bsearch(&wanted, doc->items, doc->count, sizeof wanted, compare_addresses);
    return found ? found->place : wanted.place;
}

bool json_locate(const struct json_doc *doc, const cJSON *item, struct diag *diag)
{
    const struct json_place place = json_place(doc, item);
    if (place.line == 0)
        return diag_prefix(diag, "%s", doc->name);
    return diag_locate(diag, doc->name, place.line, place.column);
}

bool json_fail(const struct json_doc *doc, const cJSON *item, struct diag *diag, const char *format,
               ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(diag, format, arguments);
    va_end(arguments);
    return json_locate(doc, item, diag);
}
