/* A logic analyser's capture: what it holds, and whether the real card behaved like its netlist. */
#ifndef SIDEPORT_REPORT_REPLAY_REPLAY_H
#define SIDEPORT_REPORT_REPLAY_REPLAY_H

#include "report/core/core.h"
#include "verify/replay/replay.h"

enum capture_listing {
    LISTING_BRIEF, /* the first instructions */
    LISTING_INSTRUCTIONS,
    LISTING_CYCLES,
    LISTING_NONE,
};

/* Its length and channels, notes on how far it can be trusted, and its cycles. */
void report_capture(struct report *report, const struct replay *replay,
                    enum capture_listing listing);

/* One of these two follows, the first under the card's heading. */
void report_comparison(struct report *report, const struct replay *replay,
                       const struct netlist *netlist, const struct replay_result *result);
void report_no_comparison(struct report *report);

/* For `diagnose`: adds to "notes" the signals that the capture does not put to the test, and its
 * doubts. */
void report_capture_limits(struct report *report, const struct replay *replay,
                           const struct netlist *netlist, const struct replay_result *result);

#endif
