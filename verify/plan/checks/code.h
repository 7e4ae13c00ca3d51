/* A check that runs code in steps: a snippet of instructions, or a program. */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_CODE_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_CODE_H

#include "host/devices/keys.h"
#include "verify/common/snippet.h"
#include "verify/plan/checks/expect.h"

struct step {
    size_t wait_item;       /* in a snippet: the wait that ends the step */
    ps_t run;               /* with a program: how long, at most */
    const char *until_text; /* NULL without */
    size_t first, end;      /* of its own among the expectations */
};

struct code_spec {
    bool runs_software; /* a program or the system ROMs, and not the snippet */
    struct snippet snippet;
    struct program *program;
    const char *program_name; /* as `run` would be given it, as are the next two; NULL without */
    const char *typed, *labels_path;
    struct script *script;
    struct labels labels;
    bool needs_roms;
    struct step *steps;
    size_t step_count;
    struct expectations expect; /* of all the steps, in order */
    bool expects;               /* something, if only no errors */
};

void code_check_run(const void *spec, struct trial *trial);

#endif
