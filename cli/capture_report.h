/* What a capture holds, apart from any card: its channels, bus cycles and instructions. */
#ifndef SIDEPORT_CLI_CAPTURE_REPORT_H
#define SIDEPORT_CLI_CAPTURE_REPORT_H

#include "base/strbuf.h"
#include "cli/command.h"
#include "verify/replay/loaded.h"

enum capture_listing {
    LISTING_BRIEF, /* the first instructions */
    LISTING_INSTRUCTIONS,
    LISTING_CYCLES,
    LISTING_NONE,
};

/* Each prints, and fills its keys of the result. */
void report_capture(struct call *call, const struct replay *replay);
void report_cycles(struct call *call, const struct replay *replay, enum capture_listing listing);
/* Prints what replay_doubts() finds, and adds it to the result's "notes", which must exist. */
void report_doubts(struct call *call, const struct replay *replay, const struct netlist *netlist);
/* The same, and the signals that the capture does not put to the test. */
void report_capture_worth(struct call *call, const struct replay *replay,
                          const struct netlist *netlist);

/* "out 001E = 80", with ? for an unknown digit; a byte partly known is in binary. */
void append_cycle(struct strbuf *out, const struct captured_cycle *cycle);
/* In microseconds, to 1 ns: as an analyser's cursor shows it. */
void append_capture_time(struct strbuf *out, ps_t time);

#endif
