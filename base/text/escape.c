#include "base/text/text.h"

#include <string.h>

enum {
    LONGEST_IDENTIFIER = 120 /* before a suffix; well within what Verilog and SPICE tools take */
};

bool character_is_unprintable(uint32_t character)
{
    return character < ' ' || (character >= 0x7F && character <= 0x9F) || character == 0x061C ||
           character == 0x200E || character == 0x200F ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069) || character == 0xFFFE ||
           character == 0xFFFF;
}

static void append_printable(struct strbuf *out, const char *text, bool keep_lines)
{
    while (*text) {
        const unsigned char byte = (unsigned char)*text;
        const uint32_t character = utf8_next(&text);
        const bool kept = keep_lines && (byte == '\n' || byte == '\t');
        if (character != UTF8_INVALID && (kept || !character_is_unprintable(character)))
            utf8_append(out, character);
        else if (character == UTF8_INVALID || character < 0x80)
            strbuf_printf(out, "\\x%02X", byte);
        else
            strbuf_printf(out, "\\u%04X", character);
    }
}

/* Appends the text made printable, with each of `specials` changed for its replacement. */
static void append_replacing(struct strbuf *out, const char *text, bool keep_lines,
                             const char *specials, const char *const *replacements)
{
    struct strbuf printable = {0};
    append_printable(&printable, text, keep_lines);
    for (const char *at = strbuf_text(&printable); *at; at++) {
        const char *special = strchr(specials, *at);
        if (special)
            strbuf_append(out, replacements[special - specials]);
        else
            strbuf_append_char(out, *at);
    }
    strbuf_finish(&printable);
}

void escape_terminal(struct strbuf *out, const char *text)
{
    append_printable(out, text, false);
}

void escape_terminal_lines(struct strbuf *out, const char *text)
{
    append_printable(out, text, true);
}

/* The text is made twice, once without the format's layout. Where the two differ, that stood. */
void escape_vprintf(struct strbuf *out, const char *format, va_list arguments)
{
    char *flat_format = must_strdup(format);
    for (char *at = flat_format; (at = strpbrk(at, "\n\t"));)
        *at = ' ';
    va_list again;
    va_copy(again, arguments);
    char *flat = must_vformat(flat_format, again);
    va_end(again);
    char *text = must_vformat(format, arguments);
    char *piece = text;
    for (char *at = text; *at; at++) {
        const char character = *at;
        if (character == flat[at - text])
            continue;
        *at = '\0';
        escape_terminal(out, piece);
        strbuf_append_char(out, character);
        piece = at + 1;
    }
    escape_terminal(out, piece);
    free(text);
    free(flat);
    free(flat_format);
}

void escape_printf(struct strbuf *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    escape_vprintf(out, format, arguments);
    va_end(arguments);
}

void escape_xml(struct strbuf *out, const char *text)
{
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    append_replacing(out, text, true, "&<>\"'", entities);
}

static bool is_formula(const char *text)
{
    const char first = *text_skip_spaces(text);
    double number = 0;
    struct diag ignored;
    return first && strchr("=+-@", first) && !parse_number(text, &number, &ignored);
}

void escape_csv(struct strbuf *out, const char *text)
{
    static const char *const doubled[] = {"\"\""};
    const char *quote = strpbrk(text, "\",; ") ? "\"" : "";
    strbuf_printf(out, "%s%s", quote, is_formula(text) ? "'" : "");
    append_replacing(out, text, false, "\"", doubled);
    strbuf_append(out, quote);
}

void escape_quoted(struct strbuf *out, const char *text)
{
    static const char *const escapes[] = {"\\\"", "\\\\"};
    strbuf_append_char(out, '"');
    append_replacing(out, text, false, "\"\\", escapes);
    strbuf_append_char(out, '"');
}

static void append_identifier(struct strbuf *out, const char *name)
{
    const bool active_low = name[0] == '/' && name[1];
    name += active_low;
    if (*name == '+' || *name == '-')
        strbuf_append_char(out, *name++ == '+' ? 'p' : 'm');
    else if (!*name || text_is_digit(*name))
        strbuf_append_char(out, '_');
    while (*name && out->length < LONGEST_IDENTIFIER) {
        const char first = *name;
        utf8_next(&name);
        strbuf_append_char(out,
                           (char)(text_is_letter(first) || text_is_digit(first) ? first : '_'));
    }
    if (active_low)
        strbuf_append(out, "_n");
}

const char *identifiers_make(struct identifiers *identifiers, const char *name)
{
    struct map *taken = &identifiers->taken;
    taken->ignore_case = true;
    struct strbuf stem = {0};
    append_identifier(&stem, name);
    const char *plain = arena_strdup(&identifiers->names, strbuf_text(&stem));
    strbuf_finish(&stem);
    if (map_add(taken, plain, 1))
        return plain;

    /* Each name remembers its last suffix, so that many clashes take linear time. */
    size_t suffix = map_get(taken, plain);
    const char *numbered = NULL;
    do
        numbered = arena_format(&identifiers->names, "%s_%zu", plain, ++suffix);
    while (!map_add(taken, numbered, 1));
    map_set(taken, plain, suffix);
    return numbered;
}

void identifiers_finish(struct identifiers *identifiers)
{
    map_finish(&identifiers->taken);
    arena_finish(&identifiers->names);
}
