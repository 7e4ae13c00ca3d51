/* A netlist as a Graphviz drawing: parts are boxes, nets are ovals, and cuts are dashed in red. */
#ifndef SIDEPORT_NETLIST_EXPORT_DOT_H
#define SIDEPORT_NETLIST_EXPORT_DOT_H

#include "base/core/strbuf.h"
#include "netlist/board/board.h"

/* `netlist` must have been built from `board`. Returns how many cuts are marked. */
size_t dot_write(struct strbuf *out, const struct board *board, const struct netlist *netlist,
                 const char *title);

#endif
