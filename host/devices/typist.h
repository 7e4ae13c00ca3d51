/* Plays a script on the keyboard and the controllers. */
#ifndef SIDEPORT_HOST_DEVICES_TYPIST_H
#define SIDEPORT_HOST_DEVICES_TYPIST_H

#include "host/devices/adamnet.h"
#include "host/devices/controllers.h"
#include "host/devices/vdp.h"
#include "host/script.h"

struct typist {
    const struct script *script; /* may be NULL */
    ps_t clock_period;
    struct adamnet *net;
    struct controllers *controllers;
    const struct vdp *vdp;

    size_t step;
    bool begun; /* the step has been started, and not yet finished */
    uint64_t due;
};

/* Fails if the host lacks something that the script uses. */
bool typist_check(const struct script *script, const struct host_desc *host, struct diag *diag);
/* Call it about every millisecond, while a step is left. */
void typist_advance(struct typist *typist, uint64_t clock);
/* The step that is under way; NULL once all are done. */
const struct script_step *typist_step(const struct typist *typist);

#endif
