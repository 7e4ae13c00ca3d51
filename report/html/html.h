/* What the parts of the HTML report share. */
#ifndef SIDEPORT_REPORT_HTML_HTML_H
#define SIDEPORT_REPORT_HTML_HTML_H

#include "vcd/diagram/diagram.h"
#include "verify/plan/matrix.h"
#include "verify/ports/ports.h"

extern const char html_style[];

/* Appends markup. Each %s takes a string that stays text; there is no other conversion. */
void html(struct strbuf *out, const char *markup, ...) PRINTF_LIKE(2, 3);

/* Each appends one revision's figure, or nothing if it has none. `config` holds its netlist. */
typedef void figure_fn(struct strbuf *out, const struct matrix *report,
                       const struct computer_config *config);

figure_fn figure_ports, figure_margins, figure_cycles, figure_call;

/* NULL for a board without a connector. */
struct ports_report *figure_survey(const struct computer_config *config);
void figure_diagram(struct strbuf *out, const struct recording *recording,
                    struct diagram_options view);

#endif
