/*
 * Plays a script on the keyboard and the controllers.
 *
 * Busy software glances at the keyboard and throws away what it finds, as BASIC does when it looks
 * for Control-C. So, like a person, the typist holds a key back until the software seems to wait.
 */
#ifndef SIDEPORT_HOST_DEVICES_TYPIST_H
#define SIDEPORT_HOST_DEVICES_TYPIST_H

#include "host/devices/adamnet.h"
#include "host/devices/controllers.h"
#include "host/devices/keys.h"
#include "host/devices/vdp_text.h"

struct typist {
    const struct script *script; /* may be NULL */
    ps_t clock_period;
    struct adamnet *net;
    struct controllers *controllers;
    const struct vdp *vdp;
    const struct font *font;

    size_t step;
    bool begun; /* the step has been started, and not yet finished */
    uint64_t due;
    bool mid_line; /* the last key was a printing one */
    /* Since the last key: the first and latest requests for one, and when they grew steady. */
    uint64_t first_asked, last_asked, steady_from;
    uint64_t changes; /* the video chip's count at `steady_from` */
};

/* Fails if the machine lacks something that the script uses. */
bool typist_check(const struct typist *typist, const struct host_desc *host, struct diag *diag);
/* Call it about every millisecond, while a step is left. */
void typist_advance(struct typist *typist, uint64_t clock);
/* The step that is under way; NULL once all are done. */
const struct script_step *typist_step(const struct typist *typist);

#endif
