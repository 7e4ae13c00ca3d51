#include "verify/plan/checks/trial.h"

#include "base/text/escape.h"

const char *trial_keep(struct trial *trial, struct strbuf *text)
{
    return arena_take(&trial->arena, text);
}

const char *trial_text(struct trial *trial, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct strbuf text = {0};
    escape_vprintf(&text, format, arguments);
    va_end(arguments);
    return trial_keep(trial, &text);
}

struct check_failure *trial_fail(struct trial *trial)
{
    struct check_result *result = trial->result;
    if (trial->status == CHECK_NOT_RUN)
        return NULL;
    trial->status = CHECK_FAIL;
    if (result && result->failure_count < TRIAL_MAX_FAILURES)
        return ARRAY_PUSH(result->failures, result->failure_count);
    trial->dropped++;
    return NULL;
}

void trial_note(struct trial *trial, const char *format, ...)
{
    if (!trial->result)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&trial->arena, format, arguments);
    va_end(arguments);
    *ARRAY_PUSH(trial->result->notes, trial->result->note_count) = text;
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
    const atomic_bool *interrupted = trial->setup.computer.interrupted;
    if (interrupted && *interrupted)
        trial_give_up(trial, "interrupted");
    return trial->status == CHECK_NOT_RUN || (trial->status == CHECK_FAIL && !trial->result);
}

bool trial_needs_connector(struct trial *trial)
{
    if (trial->setup.computer.netlist->connector != NO_INDEX)
        return true;
    struct check_failure *failure = trial_fail(trial);
    if (failure) {
        failure->expected = "a card that plugs into the host";
        failure->observed = "the board has no bus connector";
    }
    return false;
}
