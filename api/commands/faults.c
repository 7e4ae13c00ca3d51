/* sideport faults: what would the plan catch? */
#include "api/call/options.h"
#include "api/call/simulation.h"
#include "api/campaign/shards.h"
#include "api/unsorted/line_safety.h"
#include "report/core/json.h"
#include "report/core/print.h"
#include "verify/faults/coverage.h"

enum {
    MOST_NAMED = 6, /* of a group's faults, without --all */
};

static const struct option_group faults_options = {
    "Faults",
    OPTIONS({.name = "all", .help = "name every fault of each group, not just the first few"}),
};

struct job {
    struct campaign_job shared;
    struct baseline baseline;
    struct coverage coverage;
    struct campaign_results results;
    size_t counts[FAULT_KIND_COUNT + 1][VERDICT_COUNT]; /* the last row is of all kinds */
};

static enum fault_verdict verdict_of(const struct job *job, size_t fault)
{
    return coverage_verdict(&job->coverage, campaign_behaviour(&job->results, fault));
}

static size_t sum_of(const size_t counts[VERDICT_COUNT])
{
    size_t sum = 0;
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        sum += counts[verdict];
    return sum;
}

static void report_sound_board(const struct job *job, struct call *call)
{
    const struct campaign *campaign = &job->shared.campaign;
    cJSON_AddItemToObject(call->report->json, "sound",
                          statuses_to_json(campaign, job->baseline.statuses));
    struct strbuf text = {0};
    spell_statuses(campaign, job->baseline.statuses, &text);
    print_wrapped(call->report, STYLE_PLAIN, 0,
                  "Without a fault: %s. A fault is detected if some check's result differs.",
                  strbuf_text(&text));
    strbuf_finish(&text);
}

static void report_counts(struct job *job, struct call *call)
{
    for (size_t i = 0; i < job->results.count; i++) {
        job->counts[job->coverage.list.faults[i].kind][verdict_of(job, i)]++;
        job->counts[FAULT_KIND_COUNT][verdict_of(job, i)]++;
    }
    const size_t *all = job->counts[FAULT_KIND_COUNT];
    cJSON_AddNumberToObject(call->report->json, "total", (double)sum_of(all));
    cJSON_AddNumberToObject(call->report->json, "detected", (double)all[VERDICT_DETECTED]);
    cJSON_AddNumberToObject(call->report->json, "undetected",
                            (double)(sum_of(all) - all[VERDICT_DETECTED]));
    cJSON_AddNumberToObject(call->report->json, "escapes", (double)all[VERDICT_ESCAPES]);

    struct table table = {.has_heading = true, .right_aligned = ~1U};
    table_row(&table, "Fault\tTried\tDetected\tUndetected");
    for (enum fault_kind kind = 0; kind <= FAULT_KIND_COUNT; kind++) {
        const size_t *counts = job->counts[kind];
        table_row(&table, "%s\t%zu\t%zu\t%zu",
                  kind < FAULT_KIND_COUNT ? fault_kind_name(kind) : "all", sum_of(counts),
                  counts[VERDICT_DETECTED], sum_of(counts) - counts[VERDICT_DETECTED]);
    }
    print(call->report, "\n");
    table_print(call->report, &table);
}

static size_t count_catchers(const struct job *job, const struct behaviour *behaviour)
{
    size_t count = 0;
    for (size_t column = 0; column < job->results.check_count; column++)
        count += coverage_catches(&job->coverage, behaviour, column);
    return count;
}

static void report_checks(const struct job *job, struct call *call)
{
    cJSON *checks = cJSON_AddObjectToObject(call->report->json, "checks");
    struct table table = {.has_heading = true, .right_aligned = ~1U};
    table_row(&table, "Check\tDetects\tAlone");
    for (size_t column = 0; column < job->results.check_count; column++) {
        size_t detects = 0;
        size_t alone = 0;
        for (size_t i = 0; i < job->results.behaviour_count; i++) {
            const struct behaviour *behaviour = &job->results.behaviours[i];
            if (!coverage_catches(&job->coverage, behaviour, column))
                continue;
            detects += behaviour->count;
            alone += count_catchers(job, behaviour) == 1 ? behaviour->count : 0;
        }
        const char *name = campaign_check_name(&job->shared.campaign, column);
        table_row(&table, "%s\t%zu\t%zu", name, detects, alone);
        cJSON *entry = cJSON_AddObjectToObject(checks, name);
        cJSON_AddNumberToObject(entry, "detects", (double)detects);
        cJSON_AddNumberToObject(entry, "alone", (double)alone);
    }
    print(call->report, "\n");
    table_print(call->report, &table);
}

static void report_group(const struct job *job, struct call *call, size_t kind, cJSON *groups)
{
    const struct behaviour *behaviour = &job->results.behaviours[kind];
    cJSON *group = result_append_object(groups);
    cJSON_AddItemToObject(group, "checks",
                          statuses_to_json(&job->shared.campaign, behaviour->statuses));
    cJSON *edits = cJSON_AddArrayToObject(group, "faults");

    struct strbuf text = {0};
    spell_statuses(&job->shared.campaign, behaviour->statuses, &text);
    print(call->report, "%5zu  ", behaviour->count);
    print_wrapped(call->report, STYLE_PLAIN, 7, "%s", strbuf_text(&text));
    strbuf_clear(&text);
    size_t limit = option_given(call, "all") ? SIZE_MAX : MOST_NAMED;
    for (size_t i = behaviour->first, named = 0; named < behaviour->count; i++) {
        if (job->results.kinds[i] != kind)
            continue;
        const char *edit = job->coverage.list.faults[i].edit;
        result_append_text(edits, edit);
        if (named++ < limit)
            strbuf_printf(&text, "%s%s", text.length ? "; " : "", edit);
    }
    print(call->report, "%9s", "");
    print_wrapped(call->report, STYLE_DIM, 9, "%s%s", strbuf_text(&text),
                  behaviour->count > limit ? "; ..." : "");
    strbuf_finish(&text);
}

static void report_groups(const struct job *job, struct call *call)
{
    cJSON *groups = cJSON_AddArrayToObject(call->report->json, "groups");
    if (job->counts[FAULT_KIND_COUNT][VERDICT_DETECTED] > 0)
        print_styled(call->report, STYLE_BOLD,
                     "\nDetected, in groups that the checks cannot tell apart\n");
    for (size_t kind = 0; kind < job->results.behaviour_count; kind++) {
        if (count_catchers(job, &job->results.behaviours[kind]) > 0)
            report_group(job, call, kind, groups);
    }
}

static const char *detail_of(const struct behaviour *behaviour)
{
    return behaviour->problem ? behaviour->problem : behaviour->remark;
}

static void print_undetected(const struct job *job, const struct call *call,
                             enum fault_verdict verdict, const char *heading)
{
    if (job->counts[FAULT_KIND_COUNT][verdict] == 0)
        return;
    print(call->report, "\n");
    print_wrapped(call->report, verdict == VERDICT_HIDDEN ? STYLE_BOLD : STYLE_WARNING, 0, "%s",
                  heading);
    struct table table = {.indent = 2};
    for (size_t i = 0; i < job->results.count; i++) {
        const struct fault *fault = &job->coverage.list.faults[i];
        const char *detail = detail_of(campaign_behaviour(&job->results, i));
        if (verdict_of(job, i) == verdict)
            table_row(&table, "%s\t%s", fault->edit, *detail ? detail : fault->meaning);
    }
    table_print(call->report, &table);
}

static void report_faults(const struct job *job, struct call *call)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "faults");
    for (size_t i = 0; i < job->results.count; i++) {
        const struct fault *fault = &job->coverage.list.faults[i];
        const struct behaviour *behaviour = campaign_behaviour(&job->results, i);
        enum fault_verdict verdict = verdict_of(job, i);
        cJSON *entry = result_append_object(list);
        result_add_texts(entry, "edits", &fault->edit, 1);
        cJSON_AddStringToObject(entry, "kind", fault_kind_name(fault->kind));
        cJSON_AddBoolToObject(entry, "detected", verdict == VERDICT_DETECTED);
        cJSON_AddItemToObject(entry, "checks",
                              statuses_to_json(&job->shared.campaign, behaviour->statuses));
        if (verdict == VERDICT_ESCAPES || verdict == VERDICT_HIDDEN)
            cJSON_AddBoolToObject(entry, "shows", verdict == VERDICT_ESCAPES);
        if (*detail_of(behaviour))
            cJSON_AddStringToObject(entry, behaviour->problem ? "problem" : "where",
                                    detail_of(behaviour));
    }

    const struct visibility *visibility = job->coverage.visibility;
    char *hidden = must_format("Undetected, and with no sign at the connector or contacts in %zu "
                               "bus cycles beside a sound card",
                               visibility ? visibility_cycles(visibility) : 0);
    print_undetected(job, call, VERDICT_HIDDEN, hidden);
    free(hidden);
    print_undetected(job, call, VERDICT_UNKNOWN, "Undetected; whether they can show is not known");
    print_undetected(job, call, VERDICT_ESCAPES,
                     "Undetected, though they show outside the card: gaps in the plan");
}

static void print_conclusion(const struct job *job, const struct call *call)
{
    const size_t *all = job->counts[FAULT_KIND_COUNT];
    size_t total = sum_of(all);
    size_t rest = total - all[VERDICT_DETECTED];
    /* Rounded down, so that 100 means all. */
    size_t percent = total ? 100 * all[VERDICT_DETECTED] / total : 100;
    struct strbuf text = {0};
    strbuf_printf(&text, "%zu of %zu faults are detected (%zu%%).", all[VERDICT_DETECTED], total,
                  percent);
    if (all[VERDICT_ESCAPES] > 0)
        strbuf_printf(&text, " Of the other %zu, %zu can show outside the card.", rest,
                      all[VERDICT_ESCAPES]);
    else if (rest > 0 && all[VERDICT_HIDDEN] == rest)
        strbuf_append(&text, " No other showed at the connector or contacts.");
    print(call->report, "\n");
    print_wrapped(call->report, all[VERDICT_HIDDEN] == rest ? STYLE_GOOD : STYLE_WARNING, 0, "%s",
                  text.data);
    strbuf_finish(&text);
}

static bool some_check_runs(const struct baseline *baseline, struct call *call)
{
    for (size_t i = 0; i < baseline->count; i++) {
        if (baseline->statuses[i] != CHECK_NOT_RUN)
            return true;
    }
    return diag_fail(&call->diag, "no check could be run: %s", baseline->results[0].reason);
}

static bool run_job(struct job *job, struct call *call)
{
    const struct card *card = &job->shared.card;
    if (!campaign_job_open(&job->shared, call, "faults") ||
        !baseline_run(&job->baseline, &job->shared, call) || !some_check_runs(&job->baseline, call))
        return false;
    coverage_begin(&job->coverage, &job->shared.campaign,
                   (struct variant){card->revision, card->edits, card->edit_count},
                   job->baseline.statuses);
    if (!shards_obtain(&job->shared, &job->baseline, call, &job->results))
        return false;
    if (option_given(call, "shard"))
        return true;
    baseline_report(&job->baseline, &job->shared, call);
    report_sound_board(job, call);
    report_counts(job, call);
    report_checks(job, call);
    report_groups(job, call);
    report_faults(job, call);
    report_assumptions(call->report, &job->shared.campaign.computer,
                       TOPIC_LOADS | TOPIC_FLOATING_READS);
    print_conclusion(job, call);
    return true;
}

static enum sideport_status run_faults(struct call *call)
{
    struct job job = {0};
    enum sideport_status status = run_job(&job, call) ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
    if (status == SIDEPORT_OK && !option_given(call, "shard"))
        status = report_line_safety(call, job.shared.card.netlist);
    campaign_results_finish(&job.results);
    coverage_finish(&job.coverage);
    baseline_finish(&job.baseline);
    campaign_job_close(&job.shared);
    return status;
}

const struct command faults_command = {
    .name = "faults",
    .operands = "BOARD [SHARD...]",
    .summary = "Try every single fault against the plan, and say what it misses",
    .description = "Opens each pin, shorts each net low and high, bridges neighbouring pins and "
                   "removes each part. Each fault is spelt as an edit, so that any other command "
                   "can show it: \"cut U2.4\" is --cut U2.4.",
    .examples = EXAMPLES("faults opd-rom-decode --all"),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&faults_options, &campaign_options, &shard_options, &board_options,
                             &simulation_options),
    .run = run_faults,
};
