/* sideport check: pass or fail, for each revision? */
#include "api/campaign/campaign.h"
#include "report/checks/checks.h"
#include "report/html/html.h"

#include <string.h>

static const struct option_group report_options = {
    "Reports",
    OPTIONS({.name = "strict", .help = "fail on any warning that the plan does not accept"},
            {.name = "junit", .value = "FILE", .help = "write the results as JUnit XML"},
            {.name = "html", .value = "FILE", .help = "write a report as one web page"}),
};

static bool render(struct call *call, const char *form, struct strbuf *out)
{
    const struct matrix *matrix = call->answer.data;
    if (strcmp(form, "junit") == 0) {
        report_junit(matrix, out);
        return true;
    }
    struct figures *figures =
        strcmp(form, "html") == 0 ? figures_create(matrix, &call->diag) : NULL;
    if (!figures)
        return false;
    report_html(matrix, figures, out);
    figures_destroy(figures, matrix);
    return true;
}

static void forget(void *matrix)
{
    matrix_destroy(matrix);
}

static bool write_form(struct call *call, const char *form, struct output *output)
{
    if (!output->stream)
        return true;
    struct strbuf text = {0};
    bool rendered = render(call, form, &text);
    fputs(strbuf_text(&text), output->stream);
    strbuf_finish(&text);
    return rendered && outputs_commit(call, output);
}

static bool run_checks(struct rig *rig, struct call *call)
{
    rig->every_revision = !call->card.revision;
    rig->host_stands_in = call->card.host_stands_in;
    rig->explains_calls = true;
    unsigned rules = MATRIX_LINTS | (option_given(call, "strict") ? MATRIX_STRICT : 0);
    struct matrix *matrix = matrix_create(rig, rules, &call->diag);
    call->answer = (struct answer){matrix, render, forget};
    if (!matrix || !matrix_has_verdict(matrix, &call->diag))
        return false;
    report_matrix(call->report, card_heading(call), matrix);
    if (option_given(call, "evidence"))
        report_matrix_evidence(call->report, matrix);
    call->card_failed = matrix_surprises(matrix) > 0;
    return true;
}

static bool check(struct call *call)
{
    struct rig *rig = rigging_open(call, "checks");
    struct output junit = {0};
    struct output html = {0};
    bool ok = rig && outputs_open(call, "junit", &junit) && outputs_open(call, "html", &html) &&
              run_checks(rig, call) && write_form(call, "junit", &junit) &&
              write_form(call, "html", &html);
    output_abandon(&junit);
    output_abandon(&html);
    return ok;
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
    .options = OPTION_GROUPS(&plan_options, &report_options, &board_options, &simulation_options,
                             &evidence_options),
    .run = check,
};
