/* What lies behind sideport.h's results, for questions and for the sessions that end in one. */
#ifndef SIDEPORT_API_QUESTIONS_H
#define SIDEPORT_API_QUESTIONS_H

#include "api/call/command.h"

/* Gives a new call its command's operands and options, and checks them. `card` may be NULL. */
bool call_prepare(struct call *call, const sideport_card *card, const char *const *operands,
                  const char *const *options);
/* Ends the call's report, and takes the call over. */
sideport_result *result_create(struct call *call, enum sideport_status status);

#endif
