/*
 * The one way in which cards are put to a plan. A rig says how, and a specimen is one variant of
 * the card in it:
 *
 *     struct specimen specimen;
 *     specimen_open(&specimen, rig, rig_variant(rig, "uncut"));
 *     status = check_run(&specimen, rig->checks[0], NULL);
 *     specimen_close(&specimen);
 *
 * A matrix, a campaign and a diagnosis differ in the variants that they try and in what they keep.
 */
#ifndef SIDEPORT_VERIFY_PLAN_RIG_H
#define SIDEPORT_VERIFY_PLAN_RIG_H

#include "host/bus/computer.h"
#include "os/threads/parallel.h"
#include "verify/common/query.h"
#include "verify/plan/plan.h"

/* It owns nothing, and threads may share it. */
struct rig {
    const struct board *board;
    const struct plan *plan;
    const size_t *checks; /* those chosen, as indices into the plan; one for each column */
    size_t check_count;
    struct computer_config computer; /* with no program, and the card as the user described it */
    bool every_revision;             /* a matrix or a diagnosis tries the other revisions too */
    bool host_stands_in;             /* for the card's own computer, which is none of our hosts */
    struct workers workers;
    /* As the user named them, for repeating a failure: the board, and the host and its bus. */
    const char *board_operand;
    const struct argument *host_options;
};

static inline const struct check_info *rig_check(const struct rig *rig, size_t column)
{
    return plan_check(rig->plan, rig->checks[column]);
}

static inline bool rig_is_interrupted(const struct rig *rig)
{
    return rig->computer.interrupted && *rig->computer.interrupted;
}

/* A revision with edits. It borrows its texts. */
struct variant {
    const char *revision; /* NULL: the board's default */
    const char **edits;
    size_t edit_count;
};

/* That revision with the user's edits. NULL stands for the user's own. */
struct variant rig_variant(const struct rig *rig, const char *revision);
void variant_add(struct variant *variant, const char *const *edits, size_t count);
void variant_finish(struct variant *variant);

struct specimen {
    const struct rig *rig;
    struct netlist *netlist; /* NULL if the variant cannot be built */
    char *problem;           /* and then why */
    struct computer_config computer;
    struct lint_result *wiring; /* may be NULL; if not, it stands against every check */
    struct port_survey *survey; /* see specimen_survey */
};

/* Finishes the variant. False if it cannot be built; close the specimen either way. */
bool specimen_open(struct specimen *specimen, const struct rig *rig, struct variant variant);
void specimen_close(struct specimen *specimen);

/* Of its I/O ports, made when first asked for. NULL if the card plugs into nothing. */
const struct port_survey *specimen_survey(struct specimen *specimen);

#endif
