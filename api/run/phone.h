/* What the exchange heard, for every command that runs a program. */
#ifndef SIDEPORT_API_RUN_PHONE_H
#define SIDEPORT_API_RUN_PHONE_H

#include "api/call/command.h"
#include "sim/analog/phone.h"

/* --limits. */
extern const struct option_group phone_options;

const struct phone_limits *phone_limits_from_options(struct call *call);
/* Adds "phone" to the result, and prints it unless the line stayed on hook. */
void report_phone(struct call *call, const struct sim *sim);

#endif
