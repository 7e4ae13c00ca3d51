#include "verify/plan/checks/checks.h"

const char *trial_text(struct trial *trial, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct strbuf text = {0};
    escape_vprintf(&text, format, arguments);
    va_end(arguments);
    return arena_take(&trial->arena, &text);
}

void trial_fail(struct trial *trial, const char *expected, const char *observed,
                const char *instruction)
{
    struct check_result *result = trial->result;
    if (trial->status == CHECK_NOT_RUN)
        return;
    trial->status = CHECK_FAIL;
    if (result && result->failure_count < TRIAL_MAX_FAILURES)
        *ARENA_PUSH(&trial->arena, result->failures, result->failure_count) =
            (struct check_failure){expected, observed, instruction, .repeat = trial->repeat};
    else
        trial->dropped++;
}

/* NULL if it was not kept. */
static struct check_failure *last_failure(const struct trial *trial)
{
    if (trial->status != CHECK_FAIL || trial->dropped)
        return NULL;
    return &trial->result->failures[trial->result->failure_count - 1];
}

void trial_fail_seen(struct trial *trial, const struct rehearsal *rehearsal, ps_t time)
{
    struct check_failure *failure = last_failure(trial);
    if (!failure)
        return;
    failure->rehearsal =
        rehearsal ? arena_copy(&trial->arena, rehearsal, 1, sizeof *rehearsal) : NULL;
    failure->time = time;
}

void trial_fail_at_pins(struct trial *trial, const struct pin_ref *pins, size_t count)
{
    struct check_failure *failure = last_failure(trial);
    if (!failure)
        return;
    failure->pins = arena_copy(&trial->arena, pins, count, sizeof *pins);
    failure->pin_count = count;
}

void trial_fail_at_point(struct trial *trial, struct netlist_point point)
{
    const struct net *nets = trial->computer.netlist->nets;
    if (point.pin.component != NO_INDEX)
        trial_fail_at_pins(trial, &point.pin, 1);
    else if (point.net != NO_INDEX)
        trial_fail_at_pins(trial, nets[point.net].pins, nets[point.net].pin_count);
}

void trial_note(struct trial *trial, const char *format, ...)
{
    if (!trial->result)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&trial->arena, format, arguments);
    va_end(arguments);
    *ARENA_PUSH(&trial->arena, trial->result->notes, trial->result->note_count) = text;
}

void trial_give_up(struct trial *trial, const char *reason)
{
    trial->status = CHECK_NOT_RUN;
    if (trial->result) {
        trial->result->reason = trial_text(trial, "%s", reason);
        trial->result->failure_count = 0;
    }
}

bool trial_is_over(struct trial *trial)
{
    if (rig_is_interrupted(trial->rig))
        trial_give_up(trial, "interrupted");
    return trial->status == CHECK_NOT_RUN || (trial->status == CHECK_FAIL && !trial->result);
}
