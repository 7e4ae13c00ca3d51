/* sideport sweep: what does each combination of cuts do? */
#include "verify/faults/sweep.h"
#include "api/call/options.h"
#include "api/call/paths.h"
#include "api/call/simulation.h"
#include "api/campaign/shards.h"
#include "base/text/escape.h"
#include "os/files/output.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/json_stream.h"
#include "report/core/print.h"

#include <string.h>

enum {
    MOST_LINES = 200,
    MOST_PORTS_LISTED = 4,
};

static const struct option_group sweep_options = {
    "Sweep",
    OPTIONS({.name = "vary",
             .value = "\"EDIT[; EDIT]\"",
             .repeats = true,
             .help = "try with and without these edits; up to 20 times"},
            {.name = "ports-only", .help = "run no checks"},
            {.name = "csv", .value = "FILE", .help = "write a row for every combination"}),
};

struct job {
    struct campaign_job shared;
    struct sweep sweep;
    struct baseline baseline;
    struct campaign_results results;
    size_t live_rows; /* whose telephone line is not isolated */
    struct output csv;
    const char **row_ends; /* of each behaviour: its part of a row, in the format being written */
    struct arena arena;
};

static bool read_choices(struct job *job, struct call *call)
{
    const struct card *card = &job->shared.card;
    job->sweep.base = (struct variant){card->revision, card->edits, card->edit_count};
    size_t at = 0;
    for (const char *text; (text = option_next(call, "vary", &at));) {
        if (!sweep_add_choice(&job->sweep, card->board, text, &call->diag))
            return diag_prefix(&call->diag, "--vary");
    }
    if (job->sweep.choice_count == 0)
        return diag_fail(&call->diag, "say what to vary, as in --vary \"cut U1.1\"");
    if (option_given(call, "ports-only") && option_given(call, "checks"))
        return diag_fail(&call->diag, "give --checks or --ports-only, not both");
    if (option_given(call, "ports-only"))
        job->shared.campaign.check_count = 0;
    sweep_prepare(&job->sweep, &job->shared.campaign);
    return true;
}

/* Opened first, so that a bad path is reported before the sweep and not after. */
static bool open_csv(struct job *job, struct call *call)
{
    const char *path = option_value(call, "csv");
    if (path && option_given(call, "shard"))
        return diag_fail(&call->diag, "a shard has only some of the rows; give --csv with --merge");
    return !path || (claim_output(call, path) && output_open(&job->csv, path, &call->diag));
}

typedef void spell_fn(const struct campaign *campaign, const struct behaviour *behaviour,
                      struct strbuf *out);

static void spell_row_ends(struct job *job, spell_fn *spell)
{
    job->row_ends = arena_alloc(&job->arena, job->results.behaviour_count, sizeof *job->row_ends);
    struct strbuf text = {0};
    for (size_t i = 0; i < job->results.behaviour_count; i++) {
        strbuf_clear(&text);
        spell(&job->shared.campaign, &job->results.behaviours[i], &text);
        job->row_ends[i] = arena_strdup(&job->arena, strbuf_text(&text));
    }
    strbuf_finish(&text);
}

static void spell_csv(const struct campaign *campaign, const struct behaviour *behaviour,
                      struct strbuf *out)
{
    campaign_spell_ports(&behaviour->write, out);
    strbuf_append_char(out, ',');
    campaign_spell_ports(&behaviour->read, out);
    for (size_t i = 0; i < campaign->check_count; i++)
        strbuf_printf(out, ",%s", check_status_name(behaviour->statuses[i]));
    strbuf_append_char(out, ',');
    if (behaviour->problem || *behaviour->remark)
        escape_csv(out, behaviour->problem ? behaviour->problem : behaviour->remark);
}

static bool write_csv(struct job *job, struct call *call)
{
    const struct sweep *sweep = &job->sweep;
    struct strbuf heading = {0};
    for (size_t i = 0; i < sweep->choice_count; i++) {
        escape_csv(&heading, sweep->choices[i].text);
        strbuf_append_char(&heading, ',');
    }
    strbuf_append(&heading, "write,read,");
    for (size_t i = 0; i < job->results.check_count; i++) {
        escape_csv(&heading, campaign_check_name(&job->shared.campaign, i));
        strbuf_append_char(&heading, ',');
    }
    fprintf(job->csv.stream, "%sproblem\n", heading.data);
    strbuf_finish(&heading);
    spell_row_ends(job, spell_csv);
    for (size_t row = 0; row < job->results.count; row++) {
        for (size_t i = 0; i < sweep->choice_count; i++)
            fputs(row & sweep_bit(sweep, i) ? "1," : "0,", job->csv.stream);
        fprintf(job->csv.stream, "%s\n", job->row_ends[job->results.kinds[row]]);
    }
    return output_commit(&job->csv, &call->diag);
}

/* An object without its opening brace. */
static void spell_json(const struct campaign *campaign, const struct behaviour *behaviour,
                       struct strbuf *out)
{
    cJSON *object = cJSON_CreateObject();
    result_add_bytes(object, "write", &behaviour->write);
    result_add_bytes(object, "read", &behaviour->read);
    cJSON_AddItemToObject(object, "checks", statuses_to_json(campaign, behaviour->statuses));
    if (behaviour->problem)
        cJSON_AddStringToObject(object, "problem", behaviour->problem);
    if (*behaviour->remark)
        cJSON_AddStringToObject(object, "isolation", behaviour->remark);
    char *text = cJSON_PrintUnformatted(object);
    strbuf_append(out, text + 1);
    cJSON_free(text);
    cJSON_Delete(object);
}

static void spell_json_row(void *context, size_t row, struct strbuf *out)
{
    const struct job *job = context;
    for (size_t i = 0; i < job->sweep.choice_count; i++) {
        strbuf_append(out, i ? "," : "{\"applied\":[");
        strbuf_append(out, row & sweep_bit(&job->sweep, i) ? "true" : "false");
    }
    strbuf_append(out, "],");
    strbuf_append(out, job->row_ends[job->results.kinds[row]]);
}

static void report_choices(const struct job *job, struct call *call)
{
    size_t telling = sweep_telling_bits(&job->results);
    cJSON *all = cJSON_AddArrayToObject(call->report->json, "vary");
    cJSON *idle = cJSON_AddArrayToObject(call->report->json, "no_difference");
    struct table table = {.indent = 2};
    for (size_t i = 0; i < job->sweep.choice_count; i++) {
        const char *text = job->sweep.choices[i].text;
        bool tells = telling & sweep_bit(&job->sweep, i);
        result_append_text(all, text);
        if (!tells)
            result_append_text(idle, text);
        table_row(&table, "%c\t%s%s", (int)('A' + i), text,
                  tells ? "" : "  (makes no difference to these ports or checks)");
    }
    print(call->report, "\n");
    table_print(call->report, &table);
}

static void spell_ports(const struct byte_set *set, struct strbuf *out)
{
    strbuf_append_char(out, '\t');
    if (byte_set_count(set) <= MOST_PORTS_LISTED) {
        byte_set_list(set, out);
        return;
    }
    struct strbuf patterns = {0};
    byte_set_patterns(set, &patterns);
    strbuf_printf(out, "%u: %.*s%s", byte_set_count(set), (int)strcspn(patterns.data, " "),
                  patterns.data, strchr(patterns.data, ' ') ? " or others" : "");
    strbuf_finish(&patterns);
}

static void spell_outcome(const struct campaign *campaign, const struct behaviour *behaviour,
                          struct strbuf *out)
{
    strbuf_printf(out, "\t%zu", behaviour->count);
    if (behaviour->problem) {
        escape_printf(out, "\t\t\tcannot be built: %s", behaviour->problem);
        return;
    }
    spell_ports(&behaviour->write, out);
    spell_ports(&behaviour->read, out);
    strbuf_append_char(out, '\t');
    if (*behaviour->remark)
        strbuf_printf(out, "THE LINE IS NOT ISOLATED%s", campaign->check_count ? "; " : "");
    struct strbuf statuses = {0};
    spell_statuses(campaign, behaviour->statuses, &statuses);
    escape_terminal(out, strbuf_text(&statuses));
    strbuf_finish(&statuses);
}

static void print_folded(const struct job *job, const struct call *call)
{
    const struct campaign_results *results = &job->results;
    struct sweep_pattern patterns[MOST_LINES];
    size_t left_out = 0;
    size_t count = sweep_fold(results, patterns, MOST_LINES, &left_out);
    struct table table = {.has_heading = true, .right_aligned = 1U << 1};
    struct strbuf line = {0};
    for (size_t i = 0; i < job->sweep.choice_count; i++)
        strbuf_printf(&line, "%s%c", i ? " " : "", (int)('A' + i));
    table_row(&table, "%s\tRows\tWrites\tReads\t%s", strbuf_text(&line),
              results->check_count ? "Checks" : "");
    for (size_t k = 0; k < count; k++) {
        struct sweep_pattern pattern = patterns[k];
        strbuf_clear(&line);
        for (size_t i = 0; i < job->sweep.choice_count; i++) {
            size_t bit = sweep_bit(&job->sweep, i);
            strbuf_printf(&line, "%s%c", i ? " " : "",
                          pattern.free & bit ? '.' : "ny"[(pattern.row & bit) != 0]);
        }
        if (k == 0 || results->kinds[pattern.row] != results->kinds[patterns[k - 1].row])
            spell_outcome(&job->shared.campaign, campaign_behaviour(results, pattern.row), &line);
        else
            strbuf_append(&line, "\t\t\"");
        table_add(&table, strbuf_text(&line));
    }
    strbuf_finish(&line);
    print(call->report, "\n");
    table_print(call->report, &table);
    print_styled(call->report, STYLE_DIM, "y: applied; n: not applied; a dot: either.\n");
    if (left_out > 0)
        print(call->report, "%zu more rows are not shown; --csv and --json give them all.\n",
              left_out);
}

/* Gives the first of the combinations whose telephone line is not isolated; returns how many. */
static size_t report_live_lines(const struct job *job, struct call *call)
{
    const struct behaviour *first = NULL;
    size_t count = 0;
    for (size_t i = job->results.behaviour_count; i-- > 0;) {
        if (*job->results.behaviours[i].remark) {
            first = &job->results.behaviours[i];
            count += first->count;
        }
    }
    if (!first)
        return 0;
    cJSON_AddNumberToObject(call->report->json, "not_isolated", (double)count);
    print(call->report, "\n");
    print_verdict(call->report, SEVERITY_ERROR,
                  "isolation, in %zu of the %zu combinations. In the first, %s.", count,
                  job->results.count, first->remark);
    return count;
}

static void print_totals(const struct job *job, const struct call *call)
{
    const struct campaign_results *results = &job->results;
    size_t passing = 0;
    size_t unbuilt = 0;
    for (size_t i = 0; i < results->behaviour_count; i++) {
        const struct behaviour *behaviour = &results->behaviours[i];
        size_t passed = 0;
        while (passed < results->check_count && behaviour->statuses[passed] == CHECK_PASS)
            passed++;
        passing += passed == results->check_count ? behaviour->count : 0;
        unbuilt += behaviour->problem ? behaviour->count : 0;
    }
    print(call->report, "\n%zu combinations behave in %zu way%s", results->count,
          results->behaviour_count, results->behaviour_count == 1 ? "" : "s");
    if (results->check_count > 0)
        print(call->report, "; %zu pass%s every check", passing, passing == 1 ? "es" : "");
    if (unbuilt > 0)
        print(call->report, "; %zu cannot be built", unbuilt);
    print(call->report, ".\n");
}

static bool run_job(struct job *job, struct call *call)
{
    if (!campaign_job_open(&job->shared, call, "combinations") || !read_choices(job, call) ||
        !open_csv(job, call) || !baseline_run(&job->baseline, &job->shared, call) ||
        !shards_obtain(&job->shared, &job->baseline, call, &job->results))
        return false;
    if (option_given(call, "shard"))
        return true;
    const char *csv = option_value(call, "csv");
    if (csv && !write_csv(job, call))
        return false;
    baseline_report(&job->baseline, &job->shared, call);
    report_choices(job, call);
    print_folded(job, call);
    job->live_rows = report_live_lines(job, call);
    report_assumptions(call->report, &job->shared.campaign.computer,
                       TOPIC_LOADS | TOPIC_FLOATING_READS);
    print_totals(job, call);
    cJSON *files = cJSON_AddArrayToObject(call->report->json, "files");
    if (csv) {
        print(call->report, "Wrote %s\n", csv);
        result_append_text(files, csv);
    }
    spell_row_ends(job, spell_json);
    report_write_json_with_list(call->report, "rows", job->results.count, spell_json_row, job);
    return true;
}

static enum sideport_status run_sweep(struct call *call)
{
    struct job job = {0};
    enum sideport_status status = run_job(&job, call) ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
    /* A choice that does harm is an answer like any other, unless there is no way round it. */
    if (status == SIDEPORT_OK && job.live_rows > 0 && job.live_rows == job.results.count)
        status = SIDEPORT_CARD_FAILED;
    output_abandon(&job.csv);
    arena_finish(&job.arena);
    campaign_results_finish(&job.results);
    baseline_finish(&job.baseline);
    sweep_finish(&job.sweep);
    campaign_job_close(&job.shared);
    return status;
}

const struct command sweep_command = {
    .name = "sweep",
    .operands = "BOARD [SHARD...]",
    .summary = "Try every combination of some cuts and jumpers",
    .description = "Gives the ports and the plan's checks for each combination of the --vary "
                   "edits, which apply in order, after any others. The table folds combinations "
                   "that behave alike; --csv and --json have a row for each.",
    .examples = EXAMPLES("sweep pcb42730 --rev uncut --checks presence --vary \"cut U2.4\" "
                         "--vary \"cut U1.1; jumper U1.1,VCC\""),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&sweep_options, &campaign_options, &shard_options, &board_options,
                             &simulation_options),
    .run = run_sweep,
};
