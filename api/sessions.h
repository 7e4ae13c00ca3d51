/* What sideport.h's sessions and sockets share: a computer that its caller drives. */
#ifndef SIDEPORT_API_SESSIONS_H
#define SIDEPORT_API_SESSIONS_H

#include "api/run/session.h"

/* The most that either can run, well short of what a time can hold. */
#define LONGEST_SESSION (10 * 86400 * PS_PER_S)

/* As sideport_session_level and sideport_session_volts. */
char session_level(struct session *session, struct call *call, const char *pin);
bool session_volts(struct session *session, struct call *call, const char *pin, double *volts);

#endif
