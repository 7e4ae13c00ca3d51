/* "timing": every data-sheet limit is met, with as much margin as the plan asks. */
#include "verify/checks/kind.h"

#include "base/units.h"
#include "verify/timing.h"

#include <stdlib.h>

struct timing_spec {
    ps_t slack;
    ps_t worst_slack; /* PS_LONG_AGO unless the worst case counts */
    bool no_hazards;
};

static bool read_timing(struct plan_reader *reader, const cJSON *check, void *context)
{
    struct timing_spec *spec = context;
    const cJSON *object = json_member(check, "timing");
    spec->worst_slack = PS_LONG_AGO;
    return plan_check_keys(reader, object, JSON_KEYS("slack", "worst_slack", "no_hazards")) &&
           plan_get_duration(reader, object, "slack", &spec->slack) &&
           plan_get_duration(reader, object, "worst_slack", &spec->worst_slack) &&
           json_get_bool(reader->doc, object, "no_hazards", JSON_OPTIONAL, &spec->no_hazards,
                         reader->diag);
}

static void judge_margin(struct trial *trial, const struct timing_spec *spec,
                         const struct timing_check *margin, const char *pins, const char *command)
{
    bool as_simulated = margin->slack < spec->slack;
    struct check_failure *failure =
        as_simulated || margin->worst_slack < spec->worst_slack ? trial_fail(trial) : NULL;
    if (failure)
        *failure = (struct check_failure){
            .expected = trial_text(trial, "%s slack of at least %s ns at %s%s", margin->kind,
                                   format_ns(as_simulated ? spec->slack : spec->worst_slack).text,
                                   pins, as_simulated ? "" : ", at worst"),
            .observed =
                trial_text(trial, "%s ns, and %s ns at worst", format_ns(margin->slack).text,
                           format_ns(margin->worst_slack).text),
            .instruction = margin->cycle ? trial_text(trial, "%s", margin->cycle) : NULL,
            .command = command,
        };
}

static void note_coverage(struct trial *trial, const struct timing_report *report)
{
    const struct timing_check *tightest = NULL;
    for (size_t i = 0; i < report->check_count; i++) {
        if (!tightest || report->checks[i].worst_slack < tightest->worst_slack)
            tightest = &report->checks[i];
    }
    if (tightest)
        trial_note(trial, "Tightest of %zu margins: %s at %s, %s ns (%s ns at worst%s)",
                   report->check_count, tightest->kind, tightest->pin,
                   format_ns(tightest->slack).text, format_ns(tightest->worst_slack).text,
                   tightest->assumed ? ", on an assumed figure" : "");
    else
        trial_note_gap(trial, "No bus cycle gave a margin to measure");
    if (tightest && tightest->worst_slack < 0 && trial->status == CHECK_PASS)
        trial_note_gap(trial, "Met as simulated, but the data sheets do not guarantee it");
    if (report->hazard_count)
        trial_note(trial, "At worst, a false pulse could reach %s%s", report->hazards[0].pin,
                   report->hazard_count > 1 ? " and other pins" : "");
    for (size_t i = 0; i < report->gap_count; i++)
        trial_note_gap(trial, report->gaps[i]);
}

static void run_timing(const void *context, struct trial *trial)
{
    const struct timing_spec *spec = context;
    if (!trial_needs_connector(trial))
        return;
    struct diag diag;
    struct timing_report *report = timing_analyse(&trial->setup.computer, &diag);
    if (!report) {
        trial_give_up(trial, diag.message);
        return;
    }
    trial->plays_cycles = true;
    struct strbuf begun = command_begin(trial, "timing");
    const char *command = command_end(trial, &begun, true);
    for (size_t i = 0; i < report->check_count; i++) {
        char *pins = timing_row_name(report, i);
        if (pins)
            judge_margin(trial, spec, &report->checks[i], pins, command);
        free(pins);
    }
    for (size_t i = 0; spec->no_hazards && i < report->hazard_count; i++) {
        struct check_failure *failure = trial_fail(trial);
        if (failure)
            *failure = (struct check_failure){
                .expected = "no false pulse, whatever the delays",
                .observed = trial_text(trial, "%s", report->hazards[i].text),
                .command = command,
            };
    }
    trial_judge_findings(trial, &report->findings, SEVERITY_ERROR, command);
    trial_keep_findings(trial, &report->findings);
    note_coverage(trial, report);
    timing_report_destroy(report);
}

static const char *const keys[] = {"timing", NULL};

const struct check_kind timing_check = {
    .keys = keys, .spec_size = sizeof(struct timing_spec), .read = read_timing, .run = run_timing};
