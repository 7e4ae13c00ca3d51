/* sideport check: pass or fail, for each revision? */
#include "api/call/options.h"
#include "api/call/outputs.h"
#include "api/call/simulation.h"
#include "api/campaign/rigging.h"
#include "report/checks/checks.h"
#include "report/html/document.h"

#include <string.h>

static const struct option_group report_options = {
    "Reports",
    OPTIONS({.name = "strict", .help = "fail on any warning that the plan does not accept"},
            {.name = "junit", .value = "FILE", .help = "write the results as JUnit XML"},
            {.name = "html", .value = "FILE", .help = "write a report as one web page"}),
};

/* It lasts as long as the result, which may be asked for its other forms later. */
struct checked {
    struct rigging rigging;
    struct matrix *matrix;
    struct diag *diag;
};

static bool render(void *data, const char *form, struct strbuf *out)
{
    const struct checked *checked = data;
    if (strcmp(form, "junit") == 0) {
        report_junit(checked->matrix, out);
        return true;
    }
    struct figures *figures =
        strcmp(form, "html") == 0 ? figures_create(checked->matrix, checked->diag) : NULL;
    if (!figures)
        return false;
    report_html(checked->matrix, figures, out);
    figures_destroy(figures, checked->matrix);
    return true;
}

static void destroy(void *data)
{
    struct checked *checked = data;
    matrix_destroy(checked->matrix);
    rigging_close(&checked->rigging);
}

static bool write_form(struct call *call, const char *form, struct output *output)
{
    if (!output->stream)
        return true;
    struct strbuf text = {0};
    bool rendered = render(call->answer.data, form, &text);
    fputs(strbuf_text(&text), output->stream);
    strbuf_finish(&text);
    return rendered && outputs_commit(call, output);
}

static bool run_checks(struct checked *checked, struct call *call)
{
    const struct card *card = &checked->rigging.card;
    struct rig *rig = &checked->rigging.rig;
    rig->every_revision = !card->revision;
    rig->host_stands_in = card->host_stands_in;
    unsigned rules = MATRIX_LINTS | (option_given(call, "strict") ? MATRIX_STRICT : 0);
    checked->matrix = matrix_create(rig, rules, &call->diag);
    if (!checked->matrix || !matrix_has_verdict(checked->matrix, &call->diag))
        return false;
    report_matrix(call->report, card_heading(card), checked->matrix);
    return true;
}

static enum sideport_status check(struct call *call)
{
    struct checked *checked = arena_alloc(&call->arena, 1, sizeof *checked);
    checked->diag = &call->diag;
    call->answer = (struct answer){checked, render, destroy};
    struct output junit = {0};
    struct output html = {0};
    bool ok = rigging_open(&checked->rigging, call, "checks") &&
              outputs_open(call, "junit", &junit) && outputs_open(call, "html", &html) &&
              run_checks(checked, call) && write_form(call, "junit", &junit) &&
              write_form(call, "html", &html);
    output_abandon(&junit);
    output_abandon(&html);
    if (!ok)
        return SIDEPORT_BAD_INPUT;
    return matrix_surprises(checked->matrix) ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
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
    .options = OPTION_GROUPS(&plan_options, &report_options, &board_options, &simulation_options),
    .run = check,
};
