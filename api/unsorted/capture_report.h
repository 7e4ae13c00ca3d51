/* What a capture is: its length and channels, and notes on how far it can be trusted. */
#ifndef SIDEPORT_API_UNSORTED_CAPTURE_REPORT_H
#define SIDEPORT_API_UNSORTED_CAPTURE_REPORT_H

#include "api/call/command.h"
#include "verify/replay/loaded.h"

/* Prints, and adds "capture", "channels", "missing" and "notes" to the result. */
void report_capture(struct call *call, const struct replay *replay);
/* Prints what replay_doubts() finds, and adds it to the result's "notes", which must exist. */
void report_doubts(struct call *call, const struct replay *replay, const struct netlist *netlist);
/* The same, and the signals that the capture does not put to the test. */
void report_capture_worth(struct call *call, const struct replay *replay,
                          const struct netlist *netlist);

#endif
