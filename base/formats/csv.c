#include "base/formats/formats.h"

#include "base/text/text.h"

#include <string.h>

#define SEPARATORS "\t;,|" /* ties go to the first: a comma may be a decimal point */
#define SAMPLED_LINES 64

/* #N/A, #DIV/0!, #NAME? and their translations; or ####, for a column too narrow. */
static bool is_spreadsheet_error(const char *text, char separator)
{
    size_t length = strcspn(text, (const char[]){'\n', ' ', separator, '\0'});
    if (strspn(text, "#") == length)
        return length > 1 && text[length] == separator && separator != ' ';
    return strchr("!?", text[length - 1]) || text_starts_with(text, "#N/A") ||
           text_starts_with(text, "#NV");
}

static bool begins_comment(const char *text, char separator)
{
    if (*text == '#')
        return (separator == ' ' || text[1] != separator) && !is_spreadsheet_error(text, separator);
    return text_starts_with(text, "//") || (*text == ';' && separator != ';');
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return *text ? text + 1 : text;
}

/* Whether the character stands outside quotes, past any indent. */
static bool line_has(const char *line, char wanted)
{
    bool quoted = false;
    for (line += strspn(line, " "); *line && *line != '\n'; line++) {
        quoted ^= *line == '"';
        if (!quoted && *line == wanted)
            return true;
    }
    return false;
}

/* The separator that most of the first lines have; spaces if most have none. */
static char guess_separator(const char *text)
{
    size_t votes[sizeof SEPARATORS] = {0};
    size_t *spaces = &votes[strlen(SEPARATORS)];
    for (size_t lines = 0; *text && lines < SAMPLED_LINES; text = next_line(text)) {
        if (*text == '\n' || *text == '#' || text_starts_with(text, "//"))
            continue;
        lines++;
        bool any = false;
        for (size_t i = 0; SEPARATORS[i]; i++) {
            bool has = line_has(text, SEPARATORS[i]);
            /* "; remark" may as well be a comment. */
            votes[i] += has && !(SEPARATORS[i] == ';' && text_starts_with(text, "; "));
            any |= has;
        }
        *spaces += !any && line_has(text, ' ');
    }
    size_t best = 0;
    for (size_t i = 1; i < ARRAY_LENGTH(votes); i++)
        best = votes[i] > votes[best] ? i : best;
    return (SEPARATORS " ")[best];
}

static void skip_line(struct csv *csv)
{
    csv->rest += next_line(csv->rest) - csv->rest;
    csv->rest_line++;
}

bool csv_open(struct csv *csv, const char *name, const void *bytes, size_t size, struct diag *diag)
{
    *csv = (struct csv){.name = name, .text = text_decode(name, bytes, size, diag), .rest_line = 1};
    csv->rest = csv->text;
    csv->failed = !csv->text;
    if (csv->failed)
        return false;
    const char *hint = csv->text + (*csv->text == '"');
    if (text_starts_with_nocase(hint, "sep=") && hint[4] && strchr(SEPARATORS, hint[4])) {
        csv->separator = hint[4];
        skip_line(csv);
    } else {
        csv->separator = guess_separator(csv->text);
    }
    return true;
}

bool csv_fail(struct csv *csv, struct diag *diag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vfail(diag, format, arguments);
    va_end(arguments);
    csv->failed = true;
    return diag_locate(diag, csv->name, csv->line, 0);
}

static void skip_blanks(struct csv *csv)
{
    csv->rest += strspn(csv->rest, csv->separator == '\t' ? " " : " \t");
}

/* Moves a quoted cell's text down over its quotes. Returns where it ends, or NULL. */
static char *unquote(struct csv *csv)
{
    char *end = csv->rest++;
    for (; *csv->rest; *end++ = *csv->rest++) {
        csv->rest_line += *csv->rest == '\n';
        if (*csv->rest == '"' && *++csv->rest != '"')
            return end;
    }
    return NULL;
}

/* Adds a cell to the row, and gives the character that ended it. */
static bool read_cell(struct csv *csv, char *ending, struct diag *diag)
{
    skip_blanks(csv);
    char *start = csv->rest;
    char *end = *start == '"' ? unquote(csv) : start;
    if (!end)
        return csv_fail(csv, diag, "a quotation mark is never closed");
    if (csv->count == CSV_MAX_CELLS)
        return csv_fail(csv, diag, "a row has more than %d cells", CSV_MAX_CELLS);
    const char stops[] = {'\n', csv->separator, csv->separator == ' ' ? '\t' : '\0', '\0'};
    size_t length = strcspn(csv->rest, stops);
    memmove(end, csv->rest, length);
    csv->rest += length;
    *ending = *csv->rest;
    csv->rest += *ending != '\0';
    end[length] = '\0';
    *ARRAY_PUSH(csv->cells, csv->count) = text_trim(start);
    return true;
}

static bool read_row(struct csv *csv, struct diag *diag)
{
    char ending = '\0';
    do {
        if (!read_cell(csv, &ending, diag))
            return false;
    } while (ending && ending != '\n');
    csv->rest_line++;
    while (csv->count && !*csv->cells[csv->count - 1])
        csv->count--;
    return true;
}

/* A spreadsheet quotes a comment that holds its separator. */
static bool is_quoted_comment(const struct csv *csv)
{
    const char *first = csv->cells[0];
    return strcmp(first, "#") == 0 ? csv->count == 1 : begins_comment(first, ';');
}

bool csv_next(struct csv *csv, struct diag *diag)
{
    while (!csv->failed && *csv->rest) {
        csv->count = 0;
        csv->line = csv->rest_line;
        skip_blanks(csv);
        if (begins_comment(csv->rest, csv->separator))
            skip_line(csv);
        else if (read_row(csv, diag) && csv->count && !is_quoted_comment(csv))
            return true;
    }
    return false;
}

void csv_finish(struct csv *csv)
{
    free((void *)csv->cells);
    free(csv->text);
    *csv = (struct csv){0};
}
