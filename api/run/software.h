/* What `run` puts into the machine: the program, more media, keys to type, and labels. */
#ifndef SIDEPORT_API_RUN_SOFTWARE_H
#define SIDEPORT_API_RUN_SOFTWARE_H

#include "api/run/session.h"
#include "host/devices/keys.h"
#include "host/program/labels.h"

/* --type, --media, --reset and the like. */
extern const struct option_group machine_options;

/* Starts as {0}. */
struct software {
    struct program *program;
    struct program **media;
    size_t media_count;
    struct script *script;
    struct labels labels;
};

/* Loads the session's program, and fills in the rest of its machine's configuration. */
bool software_load(struct software *software, struct session *session, struct call *call);
/* More keys, for a session that is under way. A failure adds none. */
bool software_type(struct software *software, struct session *session, const char *text,
                   struct diag *diag);
void software_finish(struct software *software);

#endif
