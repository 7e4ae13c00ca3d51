/*
 * A plan: named checks that a card should pass. docs/plans.md describes the file.
 *
 * Loading reads every file that the plan names and assembles all its code, so a check touches no
 * file of the plan's and starts no program. A loaded plan is immutable: any number of threads may
 * run its checks at once (verify/plan/check.h), on any netlists built from its board.
 */
#ifndef SIDEPORT_VERIFY_PLAN_PLAN_H
#define SIDEPORT_VERIFY_PLAN_PLAN_H

#include "base/core/arena.h"
#include "netlist/board/board.h"

#define PLAN_FORMAT "sideport-plan/1"
#define PLAN_FILE_NAME "plan.json"

/* What a check does. */
enum check_method {
    METHOD_INSTRUCTIONS,
    METHOD_SOFTWARE, /* a program, or the system ROMs */
    METHOD_VECTORS,
    METHOD_DIAL,
    METHOD_PORTS,
    METHOD_TIMING,
    METHOD_LINT,
};

struct plan {
    const char *path; /* for messages; NULL for the default plan, made for a board without one */
    const char *note; /* NULL without one */
    struct check *checks; /* see plan_check */
    size_t check_count;
    bool has_lint;       /* one of the checks is of that kind */
    const char **inputs; /* the files on disk that loading read */
    size_t input_count;
    const char **warnings; /* the assembler's, about the plan's programs */
    size_t warning_count;
    struct arena arena;
};

struct check_info {
    const char *name;
    const char *note; /* NULL without one */
    enum check_method method;
};

/*
 * Loads `path`; if that is NULL, the plan beside the board, or failing that the default plan.
 * Every pin and revision that it names must be the board's. The board must outlive the plan.
 * It may name files in `rom_folder` too, unless that is NULL.
 */
struct plan *plan_load(const struct board *board, const char *path, const char *rom_folder,
                       struct diag *diag);
/* The same from UTF-8 text. The files that it names are looked for beside the board. */
struct plan *plan_parse(const struct board *board, const char *text, const char *name,
                        struct diag *diag);
void plan_destroy(struct plan *plan); /* accepts NULL */

const struct check_info *plan_check(const struct plan *plan, size_t check);

/* By name, in any letter case. On failure the message lists the checks that there are. */
bool plan_find_check(const struct plan *plan, const char *name, size_t *check, struct diag *diag);

/*
 * Marks the checks in a list such as "presence,output". `chosen` has an entry
 * for each check, and marks that it holds already stay.
 */
bool plan_choose_checks(const struct plan *plan, const char *names, bool *chosen,
                        struct diag *diag);

/* Why this check is known to fail on this revision (NULL: none) and host; else NULL. */
const char *plan_known_failure(const struct plan *plan, size_t check, const char *revision,
                               const char *host);

#endif
