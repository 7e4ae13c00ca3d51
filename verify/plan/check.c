
#include "verify/plan/checks/checks.h"
#include "verify/ports/ports.h"
#include "verify/timing/timing.h"

#include <string.h>

enum {
    MOST_PINS_SPELT = 8
};

const char *check_status_name(enum check_status status)
{
    static const char *const names[] = {"pass", "fail", "not run"};
    return names[status];
}

/* What the setting of the check, and not the card, has left out. */
static void warn_of_setting(struct trial *trial)
{
    const char *kind = finding_kind_name(FINDING_NOT_JUDGED);
    if (!trial->rig->plan->path && trial->computer.netlist->connector == NO_INDEX)
        trial_warn(trial, kind,
                   "The board has no bus connector that sideport knows, so only its wiring was "
                   "looked at, and not its decoding or its timing. A plan with \"vectors\" can "
                   "test its logic.");
    if (trial->plays_cycles && trial->rig->host_stands_in)
        trial_warn(trial, kind,
                   "The card is for another computer, and was tried on a bare Z80. Clashes with "
                   "that computer's own devices, and its timing, were not looked at.");
}

static void run_kind(const struct check *check, struct trial *trial)
{
    if (check->kind->needs_host && trial->computer.netlist->connector == NO_INDEX)
        trial_fail(trial, "a card that plugs into the host", "the board has no bus connector",
                   NULL);
    else
        check->kind->run(check->spec, trial);
}

enum check_status check_run(const struct specimen *specimen, size_t check,
                            struct check_result *result)
{
    const struct check *loaded = &specimen->rig->plan->checks[check];
    struct trial trial = {.rig = specimen->rig,
                          .computer = specimen->computer,
                          .result = result,
                          .accepted = &loaded->accepted};
    if (specimen->problem)
        trial_give_up(&trial, specimen->problem);
    if (loaded->power_up >= 0)
        trial.computer.sim.power_up = (enum power_up)loaded->power_up;
    if (!trial_is_over(&trial))
        run_kind(loaded, &trial);
    /* An interruption voids whatever a run cut short seemed to show. */
    trial_is_over(&trial);
    if (!result) {
        arena_finish(&trial.arena);
        return trial.status;
    }
    if (trial.status != CHECK_NOT_RUN) {
        warn_of_setting(&trial);
        if (specimen->wiring)
            trial_keep_lint(&trial, specimen->wiring, false);
    }
    if (trial.dropped > 0)
        trial_note(&trial, "%zu more failures are not listed", trial.dropped);
    result->repeat = trial.repeat;
    result->unlisted = trial.dropped;
    result->status = trial.status;
    result->arena = trial.arena;
    return trial.status;
}

void check_result_finish(struct check_result *result)
{
    if (result->call)
        phone_hearing_finish(&result->call->heard);
    timing_margins_destroy(result->margins);
    port_survey_destroy(result->survey);
    arena_finish(&result->arena);
    *result = (struct check_result){0};
}

bool check_result_make_strict(struct check_result *result, const struct netlist *netlist)
{
    size_t added = 0;
    for (size_t i = 0; i < result->finding_count; i++) {
        const struct check_finding *finding = &result->findings[i];
        if (!check_finding_casts_doubt(finding) || added++ >= TRIAL_MAX_FAILURES)
            continue;
        struct strbuf spelt = {0};
        struct strbuf text = {0};
        check_finding_spell(finding, netlist, &spelt);
        escape_terminal(&text, strbuf_text(&spelt));
        strbuf_finish(&spelt);
        *ARENA_PUSH(&result->arena, result->failures, result->failure_count) =
            (struct check_failure){
                .expected = finding->severity == SEVERITY_ERROR ? "no error" : "no warning",
                .observed = arena_take(&result->arena, &text),
                .pins = finding->pins,
                .pin_count = finding->pin_count,
                .rehearsal = finding->rehearsal,
                .time = finding->occurrence ? finding->occurrence->time : 0,
            };
    }
    if (added)
        result->status = CHECK_FAIL;
    return added > 0;
}

static bool has_pin(const struct check_finding *finding, struct pin_ref pin)
{
    for (size_t i = 0; i < finding->pin_count; i++) {
        if (finding->pins[i].component == pin.component && finding->pins[i].pin == pin.pin)
            return true;
    }
    return false;
}

bool check_findings_alike(const struct check_finding *a, const struct check_finding *b)
{
    bool alike =
        a->severity == b->severity && a->pin_count == b->pin_count && strcmp(a->kind, b->kind) == 0;
    for (size_t i = 0; alike && i < a->pin_count; i++)
        alike = has_pin(b, a->pins[i]);
    bool in_other_words = a->pin_count > 0 && (a->occurrence || b->occurrence);
    return alike && (in_other_words || strcmp(a->message, b->message) == 0);
}

void check_finding_spell(const struct check_finding *finding, const struct netlist *netlist,
                         struct strbuf *out)
{
    strbuf_printf(out, "%s: %s", finding->kind, finding->message);
    if (out->data[out->length - 1] != '.')
        strbuf_append_char(out, '.');
    struct name_list pins = {.most = MOST_PINS_SPELT};
    char name[PIN_NAME_SIZE];
    if (!finding->pin_count ||
        strstr(finding->message, netlist_pin_name(netlist, finding->pins[0], name)))
        return;
    for (size_t i = 0; i < finding->pin_count; i++)
        name_list_add(&pins, netlist_pin_name(netlist, finding->pins[i], name));
    char *names = name_list_take(&pins);
    strbuf_printf(out, " Pin%s: %s.", plural(pins.count), names);
    free(names);
}
