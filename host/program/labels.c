#include "host/program/program.h"

#include "base/text/text.h"

#include <string.h>

#define FILE_LIMIT (16 * MEBIBYTE)
#define SPACES " \t\f\n"

enum {
    MOST_WORDS = 12, /* a label comes no later in its line */
    LONGEST_NAME = 80,
    REACH = 0x100,
    ADDRESS_DIGITS = 4,
    BANK_DIGITS = 2,
    LONGEST_LINE_NUMBER = 7, /* with its colon or plus */
};

static void add(struct labels *labels, const char *name, size_t length, uint32_t value)
{
    *ARRAY_PUSH(labels->items, labels->count) =
        (struct program_symbol){arena_strndup(&labels->names, name, length), (uint16_t)value, true};
}

static int compare_symbols(const void *left, const void *right)
{
    const struct program_symbol *a = left;
    const struct program_symbol *b = right;
    return a->value != b->value ? a->value - b->value : strcmp(a->name, b->name);
}

static void sort(struct labels *labels)
{
    if (labels->count > 0)
        qsort(labels->items, labels->count, sizeof *labels->items, compare_symbols);
}

/* The length of a name that may end in colons; 0 if the word is none. */
static size_t name_length(const char *word)
{
    size_t length = 0;
    while (text_is_letter(word[length]) || (length > 0 && text_is_digit(word[length])) ||
           (word[length] && strchr("_.@?$", word[length])))
        length++;
    return length <= LONGEST_NAME && !word[length + strspn(word + length, ":")] ? length : 0;
}

static bool read_value(const char *word, uint32_t *value)
{
    struct diag ignored = {0};
    return parse_hex(word, UINT16_MAX, value, &ignored);
}

/*
 * A column of addresses has at least four digits. A bank may go before them, and after them a
 * colon, a dash or M80's quote.
 */
static bool read_address(const char *word, uint32_t *value)
{
    size_t bank = strcspn(word, ":");
    if (bank <= BANK_DIGITS && word[bank])
        word += bank + 1;
    char *digits = must_strndup(word, strcspn(word, ":'-"));
    bool is_address = strlen(digits) >= ADDRESS_DIGITS && read_value(digits, value);
    free(digits);
    return is_address;
}

static bool is_equate(const char *word)
{
    return text_equal_nocase(word, "equ") || text_equal_nocase(word, ".equ") ||
           text_equal_nocase(word, ".eq") || text_equal_nocase(word, "defl");
}

static bool may_be_line_number(const char *word)
{
    return !word[strspn(word, "0123456789+:")] && strlen(word) <= LONGEST_LINE_NUMBER;
}

static size_t split(char *line, char **words)
{
    line[strcspn(line, ";")] = '\0';
    size_t count = 0;
    for (char *word; count < MOST_WORDS && (word = text_next_word(&line, SPACES));)
        words[count++] = word;
    return count;
}

/* Four digits may be a line number or an address, but line numbers nearly all rise by one. */
static bool has_line_numbers(const char *text)
{
    char *copy = must_strdup(text);
    struct lines lines = {.rest = copy};
    size_t rising = 0;
    size_t other = 0;
    long last = 0;
    for (char *line; (line = lines_next(&lines));) {
        char *words[MOST_WORDS];
        uint32_t address = 0;
        if (split(line, words) == 0)
            continue;
        long number = may_be_line_number(words[0]) ? strtol(words[0], NULL, 10) : -1;
        if (number > 0 && (number - 1 == last || strlen(words[0]) < ADDRESS_DIGITS))
            rising++;
        else if (read_address(words[0], &address))
            other++;
        last = number > 0 ? number : last;
    }
    free(copy);
    return rising > 2 * other;
}

/* CP/M's .SYM files have several addresses and names a line, and nothing else. */
static bool read_table(struct labels *labels, const char *text)
{
    char *copy = must_strdup(text);
    size_t before = labels->count;
    bool is_table = true;
    for (char *rest = copy, *first; is_table && (first = text_next_word(&rest, SPACES));) {
        const char *name = text_next_word(&rest, SPACES);
        uint32_t address = 0;
        is_table = read_address(first, &address) && name && name_length(name) == strlen(name);
        if (is_table)
            add(labels, name, strlen(name), address);
    }
    if (!is_table)
        labels->count = before;
    free(copy);
    return is_table;
}

static void read_listing_line(struct labels *labels, char *const *words, size_t count)
{
    uint32_t address = 0;
    if (count < 2 || !read_address(words[0], &address))
        return;
    for (size_t i = 1; i < count; i++) {
        size_t length = name_length(words[i]);
        if (length && words[i][length] == ':') {
            if (i + 1 == count || !is_equate(words[i + 1]))
                add(labels, words[i], length, address);
            return;
        }
    }
    /*
     * Two words are an address and its name, unless the second is the code of a long line. SDCC's
     * maps add a module after names from C.
     */
    size_t length = name_length(words[1]);
    if ((count == 2 || (count == 3 && words[1][0] == '_')) && length &&
        words[1][strspn(words[1], "0123456789ABCDEFabcdef")])
        add(labels, words[1], length, address);
}

static void read_line(struct labels *labels, char *line, bool numbered)
{
    char *equals = memchr(line, '=', strcspn(line, ";"));
    if (equals)
        *equals = ' ';
    char *words[MOST_WORDS];
    size_t count = split(line, words);
    if (count < 2)
        return;
    uint32_t value = 0;
    size_t length = name_length(words[0]);
    bool defines = equals ? count == 2 : count == 3 && is_equate(words[1]);
    if (defines && length && read_value(words[count - 1], &value))
        add(labels, words[0], length, value);
    else if (!equals && (!numbered || may_be_line_number(words[0])))
        read_listing_line(labels, words + numbered, count - numbered);
}

bool labels_load(struct labels *labels, const char *path, struct diag *diag)
{
    char *text = file_read_text(path, FILE_LIMIT, diag);
    if (!text)
        return false;
    text[strcspn(text, "\x1A")] = '\0'; /* CP/M and DOS end text with Ctrl-Z */
    size_t before = labels->count;
    if (!read_table(labels, text)) {
        bool numbered = has_line_numbers(text);
        struct lines lines = {.rest = text};
        for (char *line; (line = lines_next(&lines));)
            read_line(labels, line, numbered);
    }
    free(text);
    sort(labels);
    return labels->count > before ||
           diag_fail(diag,
                     "%s: no labels in it; expected lines such as \"DIAL EQU 0E0F3H\", \"E0F3 "
                     "DIAL\" or a listing's \"E0F3 ED 79 DIAL: OUT (C),A\"",
                     path);
}

void labels_add_program(struct labels *labels, const struct program *program)
{
    const struct assembly *assembly = program ? program->assembly : NULL;
    for (size_t i = 0; assembly && i < assembly->symbol_count; i++) {
        const struct source_symbol *symbol = &assembly->symbols[i];
        *ARRAY_PUSH(labels->items, labels->count) = (struct program_symbol){
            arena_strdup(&labels->names, symbol->name), symbol->value, symbol->is_label};
    }
    sort(labels);
}

void labels_finish(struct labels *labels)
{
    free(labels->items);
    arena_finish(&labels->names);
    *labels = (struct labels){0};
}

const struct program_symbol *labels_find(const struct labels *labels, const char *name)
{
    const struct program_symbol *other_case = NULL;
    for (size_t i = 0; i < labels->count; i++) {
        const struct program_symbol *symbol = &labels->items[i];
        if (strcmp(symbol->name, name) == 0)
            return symbol;
        if (!other_case && text_equal_nocase(symbol->name, name))
            other_case = symbol;
    }
    return other_case;
}

bool labels_parse_address(const struct labels *labels, const char *text, uint16_t *address,
                          struct diag *diag)
{
    const struct program_symbol *label = labels_find(labels, text);
    uint32_t value = label ? label->value : 0;
    if (label || read_value(text, &value)) {
        *address = (uint16_t)value;
        return true;
    }
    struct suggestion near = {.wanted = text};
    for (size_t i = 0; i < labels->count; i++)
        suggest_consider(&near, labels->items[i].name);
    return diag_fail(diag, "\"%s\" is neither an address from 0000 to FFFF nor a label%s", text,
                     suggest_hint(&near));
}

const struct program_symbol *labels_at_or_below(const struct labels *labels, uint16_t address)
{
    size_t above = 0;
    for (size_t end = labels->count; above < end;) {
        size_t middle = above + (end - above) / 2;
        if (labels->items[middle].value <= address)
            above = middle + 1;
        else
            end = middle;
    }
    for (size_t i = above; i > 0 && address - labels->items[i - 1].value < REACH; i--) {
        if (labels->items[i - 1].is_label)
            return &labels->items[i - 1];
    }
    return NULL;
}

char *labels_describe(const struct labels *labels, uint16_t address)
{
    const struct program_symbol *label = labels_at_or_below(labels, address);
    if (!label)
        return NULL;
    return label->value == address
               ? must_strdup(label->name)
               : must_format("%s+%X", label->name, (unsigned)(address - label->value));
}
