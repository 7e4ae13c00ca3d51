/* An expression as text that a part file could hold: ! & ^ | ?: and only the parentheses needed. */
#ifndef SIDEPORT_NETLIST_PART_EXPR_FORMAT_H
#define SIDEPORT_NETLIST_PART_EXPR_FORMAT_H

#include "base/core/strbuf.h"
#include "netlist/part/logic.h"

/* Appends to `out`. The expression must be present. */
void expr_format(struct strbuf *out, const struct expr *expr, const struct logic_signal *signals);

#endif
