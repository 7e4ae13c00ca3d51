/* What the parts of a capture's report share. */
#ifndef SIDEPORT_REPORT_REPLAY_LISTING_H
#define SIDEPORT_REPORT_REPLAY_LISTING_H

#include "report/replay/replay.h"

void report_cycles(struct report *report, const struct captured_cycles *cycles,
                   enum capture_listing listing);

/* Prints what replay_doubts() finds, and adds it to "notes". */
void report_capture_doubts(struct report *report, const struct replay *replay,
                           const struct netlist *netlist);

/* "out 001E = 80", with ? for an unknown digit; a byte partly known is in binary. */
void append_cycle(struct strbuf *out, const struct captured_cycle *cycle);
/* In microseconds, to 1 ns: as an analyser's cursor shows it. */
struct short_text format_capture_time(ps_t time);

#endif
