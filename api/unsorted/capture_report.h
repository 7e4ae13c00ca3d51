/* What a capture is: its length and channels, and notes on how far it can be trusted. */
#ifndef SIDEPORT_API_UNSORTED_CAPTURE_REPORT_H
#define SIDEPORT_API_UNSORTED_CAPTURE_REPORT_H

#include "api/call/command.h"
#include "verify/replay/loaded.h"

/* Notes the signals that the capture does not put to the test, and its doubts. */
void report_capture_worth(struct call *call, const struct replay *replay,
                          const struct netlist *netlist);

#endif
