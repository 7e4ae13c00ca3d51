/* sideport check: pass or fail, for each revision? */
#include "api/call/context.h"
#include "api/call/options.h"
#include "api/call/outputs.h"
#include "api/call/simulation.h"
#include "api/campaign/campaign.h"
#include "api/unsorted/matrix.h"
#include "base/text/escape.h"
#include "build_config.h"
#include "os/files/output.h"
#include "report/core/assumptions.h"
#include "report/core/json.h"
#include "report/core/print.h"

static const struct option_group report_options = {
    "Reports",
    OPTIONS({.name = "strict", .help = "fail on any warning that the plan does not accept"},
            {.name = "junit", .value = "FILE", .help = "write the results as JUnit XML"},
            {.name = "html", .value = "FILE", .help = "write a report as one web page"}),
};

struct job {
    struct card card;
    struct plan *plan;
    bool *chosen;
    struct strbuf host_options;
    struct output junit, html;
    struct matrix *report;
};

static void repeat_option(struct strbuf *command, const struct call *call, const char *name)
{
    size_t at = 0;
    for (const char *value; (value = option_next(call, name, &at));) {
        strbuf_printf(command, " --%s ", name);
        escape_shell(command, value);
    }
}

static bool configure(struct job *job, struct call *call, struct matrix_config *config)
{
    const struct card *card = &job->card;
    int64_t jobs = call->context->jobs;
    if (!option_integer(call, "jobs", 1, PARALLEL_MAX_JOBS, &jobs))
        return false;
    if (option_given(call, "host"))
        strbuf_printf(&job->host_options, " --host %s", card->host->name);
    repeat_option(&job->host_options, call, "with");
    repeat_option(&job->host_options, call, "card");
    *config = (struct matrix_config){
        .board = card->board,
        .plan = job->plan,
        .chosen = job->chosen,
        .revision = card->revision ? card->netlist->revision : NULL,
        .edits = card->edits,
        .edit_count = card->edit_count,
        .strict = option_given(call, "strict"),
        .jobs = (unsigned)jobs,
        .setup = {.board = call->operands[0], .host_options = strbuf_text(&job->host_options)},
    };
    config->setup.host_stands_in = card->host_stands_in;
    return simulation_configure(&config->setup.computer, call, card);
}

static void report_heading(const struct job *job, struct call *call)
{
    const struct card *card = &job->card;
    /* The heading of a report on all revisions names none. */
    struct netlist shown_netlist = *card->netlist;
    struct card shown = *card;
    shown.netlist = &shown_netlist;
    if (job->report->row_count > 1)
        shown_netlist.revision = NULL;
    card_report(&shown, call);

    const char *path = plan_info(job->plan)->path;
    result_add_text(call->report->json, "plan", path);
    if (!path)
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "The board has no " PLAN_FILE_NAME ", so these are the default checks, which "
                      "do not test what it is for. docs/plans.md shows how to write a plan.");
    if (card->edit_count > 0 && path)
        print(call->report, "With edits, no failure counts as known.\n");
}

static void write_and_clear(struct output *output, struct strbuf *text)
{
    fputs(strbuf_text(text), output->stream);
    strbuf_finish(text);
}

static bool write_files(struct job *job, struct call *call)
{
    struct strbuf text = {0};
    cJSON_AddArrayToObject(call->report->json, "files");
    if (job->junit.stream) {
        report_junit(job->report, &text);
        write_and_clear(&job->junit, &text);
    }
    if (!outputs_commit(call, &job->junit))
        return false;
    if (job->html.stream) {
        report_html(job->report, "sideport " SIDEPORT_VERSION, &text);
        write_and_clear(&job->html, &text);
        if (*job->report->config.setup.computer.interrupted)
            return diag_fail(&call->diag, "interrupted before the page was complete");
    }
    return outputs_commit(call, &job->html);
}

static enum sideport_status run_job(struct job *job, struct call *call)
{
    struct matrix_config config;
    if (!card_open(&job->card, call) ||
        !plan_open(&job->plan, &job->chosen, call, job->card.board) ||
        !configure(job, call, &config) || !outputs_open(call, "junit", &job->junit) ||
        !outputs_open(call, "html", &job->html))
        return SIDEPORT_BAD_INPUT;
    config.setup.computer.interrupted = call_heed_cancel(call);
    const struct matrix *report = job->report = matrix_create(&config);
    if (*config.setup.computer.interrupted) {
        diag_fail(&call->diag, "interrupted before all checks had run");
        return SIDEPORT_BAD_INPUT;
    }
    if (report->counts[OUTCOME_NOT_RUN] == report->row_count * report->column_count) {
        const struct matrix_cell *first = report->rows[0].cells;
        diag_fail(&call->diag, "no check could be run; %s: %s", first->info->name,
                  first->result.reason);
        return SIDEPORT_BAD_INPUT;
    }

    report_heading(job, call);
    matrix_print_details(call, report);
    matrix_to_json(call, report);
    report_assumptions(call->report, &config.setup.computer, TOPIC_LOADS | TOPIC_FLOATING_READS);
    matrix_print(call, report);
    if (!write_files(job, call))
        return SIDEPORT_BAD_INPUT;
    return matrix_surprises(report) ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}

static enum sideport_status check(struct call *call)
{
    struct job job = {0};
    enum sideport_status status = run_job(&job, call);
    output_abandon(&job.junit);
    output_abandon(&job.html);
    matrix_destroy(job.report);
    strbuf_finish(&job.host_options);
    free(job.chosen);
    plan_destroy(job.plan);
    card_close(&job.card);
    return status;
}

const struct command check_command = {
    .name = "check",
    .operands = "BOARD",
    .summary = "Run a plan of checks on each revision, and say pass or fail",
    .description =
        "Runs the plan.json beside the board on every revision, or on --rev alone. A board without "
        "a plan is checked for lint, port conflicts and timing. The exit status is 1 only for a "
        "surprise: a failure that the plan does not mark as known, or a known one that passes. "
        "Edits void those marks. A warning, from any check or from lint, turns \"pass\" into "
        "\"pass?\" unless the plan accepts it.",
    .examples = EXAMPLES("check pcb42730 --html report.html",
                         "check pcb42730 --rev uncut --cut U4.12 --checks output,dial"),
    .min_operands = 1,
    .max_operands = 1,
    .options =
        OPTION_GROUPS(&campaign_options, &report_options, &board_options, &simulation_options),
    .run = check,
};
