#include "verify/check.h"

#include "verify/checks/kind.h"

#include <string.h>

const char *check_status_name(enum check_status status)
{
    static const char *const names[] = {"pass", "fail", "not run"};
    return names[status];
}

enum check_status check_run(const struct plan *plan, size_t check, const struct check_setup *setup,
                            struct check_result *result)
{
    const struct check *loaded = plan_loaded_check(plan, check);
    struct trial trial = {.setup = *setup, .result = result};
    if (loaded->power_up >= 0)
        trial.setup.computer.sim.power_up = (enum power_up)loaded->power_up;
    if (!trial_is_over(&trial))
        loaded->kind->run(loaded->spec, &trial);
    /* An interruption voids whatever a run cut short seemed to show. */
    trial_is_over(&trial);
    if (!result) {
        arena_finish(&trial.arena);
        return trial.status;
    }
    if (trial.dropped > 0)
        trial_note(&trial, "%zu more failures are not listed", trial.dropped);
    result->status = trial.status;
    result->arena = trial.arena;
    return trial.status;
}

void check_result_finish(struct check_result *result)
{
    free(result->failures);
    free((void *)result->notes);
    arena_finish(&result->arena);
    *result = (struct check_result){0};
}

bool failure_ends_command(const struct check_result *result, size_t failure)
{
    const char *own = result->failures[failure].command;
    const char *next =
        failure + 1 < result->failure_count ? result->failures[failure + 1].command : NULL;
    return own && !(next && strcmp(next, own) == 0);
}
