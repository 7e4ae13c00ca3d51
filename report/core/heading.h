/* What a report is about: a board, at a revision, with edits, in a host. */
#ifndef SIDEPORT_REPORT_CORE_HEADING_H
#define SIDEPORT_REPORT_CORE_HEADING_H

#include "base/core/arena.h"
#include "netlist/nets/netlist.h"
#include "report/core/report.h"

/* It owns nothing. */
struct heading {
    const struct netlist *netlist;
    const struct backplane *backplane; /* the other cards */
    const char *const *edits;          /* spelt as in a board file */
    size_t edit_count;
    const struct host_desc *host; /* NULL if none is attached */
    enum corner corner;
};

/* "typ" and "max", by `enum corner`; then NULL. */
extern const char *const corner_choices[];

/* "pcb42730, revision C, cut U1.1, on ColecoVision". */
const char *heading_title(struct heading heading, struct arena *arena);
/* Prints the title, and adds "board", "revision", "edits", "host", "clock_hz" and "corner". */
void report_card(struct report *report, struct heading heading);

#endif
