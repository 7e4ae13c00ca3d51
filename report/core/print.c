#include "report/core/core.h"

#include <string.h>

enum {
    MAX_COLUMNS = 32,
    COLUMN_GAP = 2,
    NARROWEST_TEXT = 24
};

struct table_row {
    struct strbuf text;
    enum style style;
};

static const char *const style_codes[] = {
    [STYLE_BOLD] = "\033[1m",     [STYLE_DIM] = "\033[2m",      [STYLE_GOOD] = "\033[32m",
    [STYLE_WARNING] = "\033[33m", [STYLE_ERROR] = "\033[1;31m",
};

static char *format_safely(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

static char *format_safely(const char *format, va_list arguments)
{
    struct strbuf safe = {0};
    escape_vprintf(&safe, format, arguments);
    return strbuf_take(&safe);
}

void print_raw(struct report *report, const char *text)
{
    if (report->json_as_text || !*text)
        return;
    if (report->gap_owed)
        report_write(&report->text_outlet, "\n", 1);
    report_write(&report->text_outlet, text, strlen(text));
    report->gap_owed = false;
    report->has_text = true;
}

void print_gap(struct report *report)
{
    report->gap_owed = report->has_text;
}

static void put_styled(struct report *report, enum style style, const char *text)
{
    bool coloured = report->colour && style != STYLE_PLAIN;
    print_raw(report, coloured ? style_codes[style] : "");
    print_raw(report, text);
    print_raw(report, coloured ? "\033[0m" : "");
}

void print(struct report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    print_raw(report, text);
    free(text);
}

void print_styled(struct report *report, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    put_styled(report, style, text);
    free(text);
}

static size_t width_of(const char *text, size_t length)
{
    size_t width = 0;
    for (const char *end = text + length; text < end; width++)
        utf8_next(&text);
    return width;
}

static void put_wrapped(struct report *report, enum style style, size_t column, const char *text)
{
    size_t room = report->columns > column + NARROWEST_TEXT ? report->columns - column : SIZE_MAX;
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
    put_styled(report, style, strbuf_text(&out));
    print_raw(report, "\n");
    strbuf_finish(&out);
}

void print_wrapped(struct report *report, enum style style, unsigned column, const char *format,
                   ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    put_wrapped(report, style, column, text);
    free(text);
}

void print_paragraphs(struct report *report, enum style style, unsigned column, const char *text)
{
    struct strbuf safe = {0};
    escape_terminal_lines(&safe, text);
    put_wrapped(report, style, column, strbuf_text(&safe));
    strbuf_finish(&safe);
}

void print_beside(struct report *report, enum style style, unsigned width, const char *label,
                  const char *text)
{
    print_styled(report, style, "%-*s", (int)width, label);
    print_wrapped(report, STYLE_PLAIN, width, "%s", text);
}

void print_rest_count(struct report *report, size_t count, size_t shown)
{
    if (count > shown)
        print(report, "... and %zu more; --json lists them all.\n", count - shown);
}

const char *spell_set(struct report *report,
                      void (*spell)(const struct byte_set *, struct strbuf *),
                      const struct byte_set *set)
{
    struct strbuf text = {0};
    spell(set, &text);
    return arena_take(&report->scratch, &text);
}

void print_message(struct report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_safely(format, arguments);
    va_end(arguments);
    strbuf_printf(&report->messages, "%s\n", text);
    if (report->hear)
        report->hear(report->hear_user, text);
    free(text);
}

void print_warnings(struct report *report, const char *const *warnings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        print_message(report, "warning: %s", warnings[i]);
}

void table_row(struct table *table, const char *format, ...)
{
    if (table->heading && table->row_count == 0) {
        strbuf_append(&ARRAY_PUSH(table->rows, table->row_count)->text, table->heading);
        table_style(table, STYLE_BOLD);
    }
    va_list arguments;
    va_start(arguments, format);
    escape_vprintf(&ARRAY_PUSH(table->rows, table->row_count)->text, format, arguments);
    va_end(arguments);
}

void table_more(struct table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    escape_vprintf(&table->rows[table->row_count - 1].text, format, arguments);
    va_end(arguments);
}

void table_style(struct table *table, enum style style)
{
    table->rows[table->row_count - 1].style = style;
}

static void measure_columns(const struct table *table, size_t widths[MAX_COLUMNS])
{
    for (size_t i = 0; i < table->row_count; i++) {
        const char *cell = strbuf_text(&table->rows[i].text);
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

static void print_row(struct report *report, const struct table *table, const struct table_row *row,
                      const size_t widths[MAX_COLUMNS])
{
    struct strbuf lead = {0};
    size_t owed = table->indent; /* spaces, written only if something follows them */
    const char *cell = strbuf_text(&row->text);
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
    put_styled(report, row->style, strbuf_text(&lead));
    put_wrapped(report, row->style, utf8_length(strbuf_text(&lead)), cell);
    strbuf_finish(&lead);
}

void table_print(struct report *report, struct table *table)
{
    size_t widths[MAX_COLUMNS] = {0};
    measure_columns(table, widths);
    for (size_t i = 0; i < table->row_count; i++) {
        print_row(report, table, &table->rows[i], widths);
        strbuf_finish(&table->rows[i].text);
    }
    free(table->rows);
    table->rows = NULL;
    table->row_count = 0;
}
