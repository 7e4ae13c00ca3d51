/* What drives a card during a crosscheck, kept so that each simulator can be given the same. */
#ifndef SIDEPORT_VERIFY_CROSSCHECK_STIMULUS_H
#define SIDEPORT_VERIFY_CROSSCHECK_STIMULUS_H

#include "verify/crosscheck/crosscheck.h"

struct stimulus_step {
    ps_t time;
    uint32_t input;       /* an index into the forced nets, or NO_INDEX for the host */
    struct levels levels; /* all the host's lines, or the input's level in position 0 */
};

struct stimulus {
    struct sim_config config;
    struct stimulus_step *steps;
    size_t count;
    size_t initial; /* this many steps give the levels to power up with */
    ps_t start, end;
    ps_t calm_until; /* after this, inputs race each other on purpose */
    const char *description;
};

/* Text, forced nets and findings go into `report`. Free `steps` whether or not this succeeds. */
bool stimulus_make(struct stimulus *stimulus, const struct crosscheck_config *config,
                   struct crosscheck_report *report, struct diag *diag);

/* Powers a simulation up with the initial levels, and begins its checks and watches at once. */
void stimulus_power_up(const struct stimulus *stimulus, struct sim *sim);
void stimulus_apply(const struct stimulus_step *step, struct sim *sim);

#endif
