/*
 * Text for people. Where nobody wants the text form it is dropped, so a report can print and fill
 * its JSON side by side.
 *
 * Control characters are spelt out, so that users' names can neither command the terminal nor begin
 * a line or a column. Layout comes only from the \n and \t of a format.
 */
#ifndef SIDEPORT_REPORT_CORE_PRINT_H
#define SIDEPORT_REPORT_CORE_PRINT_H

#include "report/core/report.h"
#include "verify/common/byte_set.h"

enum style {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_DIM,
    STYLE_GOOD,
    STYLE_WARNING,
    STYLE_ERROR,
};

/* One blank line, however often it is asked for, and only if text comes before and after it. */
void print_gap(struct report *report);

void print(struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void print_styled(struct report *report, enum style style, const char *format, ...)
    PRINTF_LIKE(3, 4);

/*
 * Fills lines to the report's width and ends the last. The cursor stands at `column`; later lines
 * are indented to it. A \n in the format starts a new line.
 */
void print_wrapped(struct report *report, enum style style, unsigned column, const char *format,
                   ...) PRINTF_LIKE(4, 5);

/* The same for a text whose own \n start new lines: prose, or what escape_printf has made. */
void print_paragraphs(struct report *report, enum style style, unsigned column, const char *text);

/* The label in a column of this width, and then the text, wrapped beside it. */
void print_beside(struct report *report, enum style style, unsigned width, const char *label,
                  const char *text);
/* "... and 3 more; --json lists them all.", if `count` is above `shown`. */
void print_rest_count(struct report *report, size_t count, size_t shown);
/* For text that is safe already and may hold colours, such as a diagram. */
void print_raw(struct report *report, const char *text);

/* What byte_set_list or its like would append, kept in the report's `scratch`. */
const char *spell_set(struct report *report,
                      void (*spell)(const struct byte_set *, struct strbuf *),
                      const struct byte_set *set);

/* A warning or a note, which goes beside the report whatever its form. */
void print_message(struct report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void print_warnings(struct report *report, const char *const *warnings, size_t count);

/*
 * Columns as wide as their widest cell; the last one wraps. Starts as {0}, or with settings:
 *
 *     struct table table = {.heading = "Pin\tSlack"};
 *     table_row(&table, "%s\t%d ns", pin, slack);
 *     table_print(report, &table);
 */
struct table {
    const char *heading;    /* a bold row above the first, if any comes; may be NULL */
    unsigned indent;        /* of every row */
    unsigned right_aligned; /* a bit for each column */
    struct table_row *rows;
    size_t row_count;
};

/* Cells are separated by tabs. */
void table_row(struct table *table, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds to the row last added. */
void table_more(struct table *table, const char *format, ...) PRINTF_LIKE(2, 3);
/* Styles the row last added. */
void table_style(struct table *table, enum style style);
/* Prints the rows and frees them. */
void table_print(struct report *report, struct table *table);

#endif
