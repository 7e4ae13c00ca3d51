/* What sideport.h's sessions and sockets share: a computer that its caller drives. */
#ifndef SIDEPORT_API_SESSIONS_H
#define SIDEPORT_API_SESSIONS_H

#include "api/run/run.h"

/* The most that either can run, well short of what a time can hold. */
#define LONGEST_SESSION (10 * 86400 * PS_PER_S)

/* A socket is a session of another kind, whose processor is its caller's. */
struct session_kind {
    const struct command *command; /* for its options */
    bool (*open)(struct run *run, struct call *call);
    bool (*conclude)(struct run *run, struct call *call, enum stop stop);
};

struct sideport_session {
    const struct session_kind *kind;
    struct call *call;
    struct run run;
    enum stop stop; /* of the last stretch that it ran */
    char *screen_text;
    uint8_t *picture;
};

sideport_session *session_of_kind(const struct session_kind *kind, const sideport_card *card,
                                  const char *program, const char *const *options);

#endif
