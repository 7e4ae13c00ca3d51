/*
 * Users' text made safe for where it is going. Each function appends to `out`.
 * All of them spell out control characters and invalid UTF-8, as \x1B or \u202E.
 */
#ifndef SIDEPORT_BASE_TEXT_ESCAPE_H
#define SIDEPORT_BASE_TEXT_ESCAPE_H

#include "base/core/map.h"
#include "base/core/strbuf.h"

#include <stdint.h>

void escape_terminal(struct strbuf *out, const char *text);       /* one line */
void escape_terminal_lines(struct strbuf *out, const char *text); /* keeps \n and \t */
/*
 * As printf, for the terminal. The format's own \n and \t are layout and are kept. Those that
 * arguments bring are spelt out, so that a name cannot begin a line or a column.
 */
void escape_printf(struct strbuf *out, const char *format, ...) PRINTF_LIKE(2, 3);
void escape_vprintf(struct strbuf *out, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* For XML, SVG and HTML, in content or a quoted attribute. Keeps \n and \t. */
void escape_xml(struct strbuf *out, const char *text);
/* One whole field: quoted if need be, and with ' before what a spreadsheet would calculate. */
void escape_csv(struct strbuf *out, const char *text);
/* A whole string in double quotes, with \" and \\, for DOT and Verilog. */
void escape_quoted(struct strbuf *out, const char *text);

/* Controls, and what breaks or reorders a line, or is barred from XML. */
bool character_is_unprintable(uint32_t character);

/*
 * Makes identifiers, [A-Za-z_][A-Za-z0-9_]*, that differ even where case is ignored. A leading
 * slash (active low) becomes a trailing _n: "/IORQ" is IORQ_n, "U3.11" U3_11, "+12V" p12V, and a
 * clash gets _2, _3... Starts as {0}. To reserve a keyword, make it first.
 */
struct identifiers {
    struct map taken;
    struct arena names;
};

const char *identifiers_make(struct identifiers *identifiers, const char *name); /* new each call */
void identifiers_finish(struct identifiers *identifiers); /* frees all that were made */

#endif
