/*
 * The report of `check` as one web page, which has no scripts and fetches nothing.
 */
#ifndef SIDEPORT_REPORT_HTML_HTML_H
#define SIDEPORT_REPORT_HTML_HTML_H

#include "verify/figures/figures.h"

/* ---- html.c: What the parts of the HTML report share. JUnit's XML is written the same way. */

/* Appends markup. Each %s takes a string that stays text; there is no other conversion. */
void html(struct strbuf *out, const char *markup, ...) PRINTF_LIKE(2, 3);

/* Each appends one revision's figure, or nothing if it has none. */
typedef void figure_fn(struct strbuf *out, const struct figures *figures);

figure_fn figure_ports, figure_margins, figure_cycles, figure_call;

/* ---- document.c
 * The HTML report of `check`: one document with no scripts, which fetches nothing. */

/* Appends it. `figures` are those of this matrix. */
void report_html(const struct matrix *matrix, const struct figures *figures, struct strbuf *out);

#endif
