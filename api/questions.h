/* What lies behind sideport.h's results, for questions and for the sessions that end in one. */
#ifndef SIDEPORT_API_QUESTIONS_H
#define SIDEPORT_API_QUESTIONS_H

#include "api/call/call.h"

/* Ends the call's report, and takes the call over. Unless `answered`, its `diag` says why. */
sideport_result *result_create(struct call *call, bool answered);

#endif
