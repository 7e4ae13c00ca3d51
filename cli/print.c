#include "cli/print.h"

#include "base/text/escape.h"
#include "base/text/text.h"
#include "base/text/utf8.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_COLUMNS = 32,
    COLUMN_GAP = 2,
    NARROWEST_TEXT = 24
};

struct table_row {
    char *text;
    enum style style;
};

static const char *const style_codes[] = {
    [STYLE_BOLD] = "1",     [STYLE_DIM] = "2",      [STYLE_GOOD] = "32",
    [STYLE_WARNING] = "33", [STYLE_ERROR] = "1;31",
};

static char *format_safely(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

static char *format_safely(const char *format, va_list arguments)
{
    struct strbuf safe = {0};
    va_list rest;
    va_copy(rest, arguments);
    if (text_starts_with(format, "%s") && strcmp(va_arg(rest, const char *), "\n") == 0) {
        strbuf_append_char(&safe, '\n');
        escape_vprintf(&safe, format + strlen("%s"), rest);
    } else {
        escape_vprintf(&safe, format, arguments);
    }
    va_end(rest);
    return strbuf_take(&safe);
}

static char *with_layout(const char *text)
{
    struct strbuf safe = {0};
    escape_terminal_lines(&safe, text);
    return strbuf_take(&safe);
}

void print_raw(const struct call *call, const char *text)
{
    if (!call->json)
        fputs(text, stdout);
}

static void put_styled(const struct call *call, enum style style, const char *text)
{
    if (call->colour && !call->json && style != STYLE_PLAIN)
        printf("\033[%sm%s\033[0m", style_codes[style], text);
    else
        print_raw(call, text);
}

void print(const struct call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    print_raw(call, text);
    free(text);
}

void print_styled(const struct call *call, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    put_styled(call, style, text);
    free(text);
}

static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (const char *end = text + length; text < end; width++)
        utf8_next(&text);
    return width;
}

static void put_wrapped(const struct call *call, enum style style, size_t column, const char *text)
{
    size_t room = call->columns > column + NARROWEST_TEXT ? call->columns - column : SIZE_MAX;
    struct strbuf out = {0};
    for (size_t used = 0; *text;) {
        size_t gap = strspn(text, " ");
        size_t length = gap + strcspn(text + gap, " \n");
        bool forced = *text == '\n';
        if (forced || (used > 0 && used + width_of(text, length) > room)) {
            text += forced ? 1 : gap;
            strbuf_append_char(&out, '\n');
            strbuf_repeat(&out, " ", *text == '\n' ? 0 : column);
            used = 0;
            continue;
        }
        strbuf_append_bytes(&out, text, length);
        used += width_of(text, length);
        text += length;
    }
    put_styled(call, style, strbuf_text(&out));
    print_raw(call, "\n");
    strbuf_finish(&out);
}

void print_wrapped(const struct call *call, enum style style, unsigned column, const char *format,
                   ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    put_wrapped(call, style, column, text);
    free(text);
}

void print_paragraphs(const struct call *call, enum style style, unsigned column, const char *text)
{
    char *safe = with_layout(text);
    put_wrapped(call, style, column, safe);
    free(safe);
}

void print_beside(const struct call *call, enum style style, unsigned width, const char *label,
                  const char *text)
{
    print_styled(call, style, "%-*s", (int)width, label);
    print_wrapped(call, STYLE_PLAIN, width, "%s", text);
}

void print_rest_count(const struct call *call, size_t count, size_t shown)
{
    if (count > shown)
        print(call, "... and %zu more; --json lists them all.\n", count - shown);
}

void print_message(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    fflush(stdout);
    const char *lead = "sideport: ";
    struct lines lines = {.rest = text};
    for (const char *line; (line = lines_next(&lines)); lead = "    ")
        fprintf(stderr, "%s%s\n", lead, line);
    free(text);
}

void table_add(struct table *table, const char *row)
{
    enum style style = table->has_heading && table->row_count == 0 ? STYLE_BOLD : STYLE_PLAIN;
    *ARRAY_PUSH(table->rows, table->row_count) = (struct table_row){with_layout(row), style};
}

void table_row(struct table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    table_add(table, text);
    free(text);
}

void table_style(struct table *table, enum style style)
{
    table->rows[table->row_count - 1].style = style;
}

static void measure_columns(const struct table *table, size_t widths[MAX_COLUMNS])
{
    for (size_t i = 0; i < table->row_count; i++) {
        const char *cell = table->rows[i].text;
        for (unsigned column = 0; column < MAX_COLUMNS; column++) {
            size_t length = strcspn(cell, "\t");
            size_t width = width_of(cell, length);
            if (width > widths[column])
                widths[column] = width;
            if (!cell[length])
                break;
            cell += length + 1;
        }
    }
}

static void print_row(const struct call *call, const struct table *table,
                      const struct table_row *row, const size_t widths[MAX_COLUMNS])
{
    struct strbuf lead = {0};
    size_t owed = table->indent; /* spaces, written only if something follows them */
    const char *cell = row->text;
    for (unsigned column = 0;; column++) {
        size_t length = strcspn(cell, "\t");
        size_t padding = widths[column] - width_of(cell, length);
        bool right = table->right_aligned >> column & 1;
        owed += right ? padding : 0;
        if (length > 0) {
            strbuf_repeat(&lead, " ", owed);
            owed = 0;
        }
        if (!cell[length] || column == MAX_COLUMNS - 1)
            break;
        strbuf_append_bytes(&lead, cell, length);
        owed += (right ? 0 : padding) + COLUMN_GAP;
        cell += length + 1;
    }
    put_styled(call, row->style, strbuf_text(&lead));
    put_wrapped(call, row->style, utf8_length(strbuf_text(&lead)), cell);
    strbuf_finish(&lead);
}

void table_print(const struct call *call, struct table *table)
{
    size_t widths[MAX_COLUMNS] = {0};
    measure_columns(table, widths);
    for (size_t i = 0; i < table->row_count; i++)
        print_row(call, table, &table->rows[i], widths);
    table_finish(table);
}

void table_finish(struct table *table)
{
    for (size_t i = 0; i < table->row_count; i++)
        free(table->rows[i].text);
    free(table->rows);
    table->rows = NULL;
    table->row_count = 0;
}
