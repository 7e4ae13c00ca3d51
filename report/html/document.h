/* The HTML report of `check`: one document with no scripts, which fetches nothing. */
#ifndef SIDEPORT_REPORT_HTML_DOCUMENT_H
#define SIDEPORT_REPORT_HTML_DOCUMENT_H

#include "verify/figures/figures.h"

/* Appends it. `figures` are those of this matrix. */
void report_html(const struct matrix *matrix, const struct figures *figures, struct strbuf *out);

#endif
