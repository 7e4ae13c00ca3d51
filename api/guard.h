/* The way into the library, for each public function that allocates. */
#ifndef SIDEPORT_API_GUARD_H
#define SIDEPORT_API_GUARD_H

#include "api/call/context.h"

/* Forgets the last failure and cancel, and does the work. False if that failed, and said why. */
bool api_enter(sideport_context *context, bool (*work)(void *request), void *request);

#endif
