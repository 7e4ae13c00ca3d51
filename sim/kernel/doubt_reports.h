/* The `not_judged` findings. The card must have an unknown chip. */
#ifndef SIDEPORT_SIM_KERNEL_DOUBT_REPORTS_H
#define SIDEPORT_SIM_KERNEL_DOUBT_REPORTS_H

#include "sim/kernel/kernel.h"

/* At the start: one for each unknown chip that is wired to more than supplies. */
void report_unknown_chips(struct sim *sim);
/* If the finding rests on what an unknown chip does, reports that in its place and returns true. */
bool doubt_replaces(struct sim *sim, const struct finding_site *site);

#endif
