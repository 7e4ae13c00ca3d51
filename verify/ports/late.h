/* Finds the answers that come too late for a survey to see, by repeating it with a slow clock. */
#ifndef SIDEPORT_VERIFY_PORTS_LATE_H
#define SIDEPORT_VERIFY_PORTS_LATE_H

#include "verify/ports/ports.h"

typedef struct port_survey *survey_fn(const struct ports_config *config, struct diag *diag);

/*
 * Adds a remark of the kind "late" for each chip that misses cycles or takes another's, and those
 * cycles as examples. If one takes another's, the lists become those of the slow clock.
 */
void add_late_answers(struct port_survey *result, const struct ports_config *config,
                      survey_fn *survey);

#endif
