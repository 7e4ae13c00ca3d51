/* What the text of `timing` and its evidence both say. */
#ifndef SIDEPORT_REPORT_SURVEYS_MARGIN_WORDS_H
#define SIDEPORT_REPORT_SURVEYS_MARGIN_WORDS_H

#include "report/core/core.h"
#include "verify/timing/timing.h"

/* "BD7 (U4.2)"; for a row of three pins, "BD7 (U4.2) +2". */
const char *margin_signal(struct report *report, const struct netlist *netlist,
                          const struct timing_check *check, size_t pins);
/* "pulse width", for a sentence. */
struct short_text margin_kind(const struct timing_check *check);
/* What it is measured against: a pin, "itself", or an event of the host's. */
struct signal_label margin_reference(const struct netlist *netlist,
                                     const struct timing_check *check);
/* "The hold of BD7 (U4.2) in OUT 1E" */
const char *margin_title(struct report *report, const struct netlist *netlist,
                         const struct timing_check *check);
/* "Slack at worst: 43.00 apart - 5.00 needed = 38.00 ns" */
const char *margin_sum(struct report *report, const struct timing_check *check);

/* `in_text`: it ends the text report, and may point to what is above. */
struct summary summarise_timing(struct report *report, const struct netlist *netlist,
                                const struct timing_margins *timing, bool in_text);

#endif
