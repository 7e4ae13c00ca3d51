/* A plan's "accepted": warnings that are shown, but cast no doubt on a pass. */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_ACCEPTED_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_ACCEPTED_H

#include "verify/plan/check.h"
#include "verify/plan/checks/reader.h"

struct acceptance {
    const char *kind;
    const char *reason;
    struct names places; /* pins, nets or parts */
    struct names revisions;
};

/* Starts as {0}, and lives in the plan's arena. */
struct acceptances {
    struct acceptance *items;
    size_t count;
    const struct acceptances *outer; /* the whole plan's, behind a check's own; else NULL */
};

/* Reads the member "accepted" of the plan or of one check, if it is there. */
bool acceptances_read(struct plan_reader *reader, const cJSON *object, struct acceptances *all);

/* Why the plan accepts this finding; NULL if it does not, as for any that is no warning. */
const char *acceptances_reason(const struct acceptances *all, const struct netlist *netlist,
                               const struct check_finding *finding);

#endif
