/* What the parts of the HTML report share. JUnit's XML is written the same way. */
#ifndef SIDEPORT_REPORT_HTML_HTML_H
#define SIDEPORT_REPORT_HTML_HTML_H

#include "verify/figures/figures.h"

/* Appends markup. Each %s takes a string that stays text; there is no other conversion. */
void html(struct strbuf *out, const char *markup, ...) PRINTF_LIKE(2, 3);

/* Each appends one revision's figure, or nothing if it has none. */
typedef void figure_fn(struct strbuf *out, const struct figures *figures);

figure_fn figure_ports, figure_margins, figure_cycles, figure_call;

#endif
