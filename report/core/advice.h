/* What to try after a failure, where that takes a command, which the code that failed cannot know.
 */
#ifndef SIDEPORT_REPORT_CORE_ADVICE_H
#define SIDEPORT_REPORT_CORE_ADVICE_H

#include "base/core/diag.h"

/* Adds it to the message, if the cause calls for any. */
void report_add_advice(struct diag *diag);

#endif
