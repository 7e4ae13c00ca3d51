#include "verify/plan/matrix.h"

#include "base/text/name_list.h"
#include "os/threads/parallel.h"
#include "verify/plan/warnings.h"

#include <string.h>

static enum outcome outcome_of(const struct matrix_cell *cell)
{
    if (cell->result.status == CHECK_NOT_RUN)
        return OUTCOME_NOT_RUN;
    if (cell->result.status == CHECK_PASS && cell->known)
        return OUTCOME_UNEXPECTED_PASS;
    if (cell->result.status == CHECK_PASS)
        return cell->result.partial ? OUTCOME_PARTIAL_PASS : OUTCOME_PASS;
    return cell->known ? OUTCOME_KNOWN_FAILURE : OUTCOME_FAILURE;
}

static void add_row(struct matrix *report, const struct revision *revision)
{
    const struct matrix_config *config = &report->config;
    const char *name = revision ? revision->name : NULL;
    struct diag diag;
    struct matrix_row *row = ARRAY_PUSH(report->rows, report->row_count);
    *row = (struct matrix_row){
        .name = name ? name : board_info(config->board)->name,
        .revision = revision,
        .netlist = board_build(config->board, name, config->edits, config->edit_count, &diag),
        .cells = must_alloc(report->column_count, sizeof *row->cells),
    };
    struct matrix_cell *cell = row->cells;
    for (size_t check = 0; check < plan_info(config->plan)->check_count; check++) {
        if (!config->chosen[check])
            continue;
        cell->check = check;
        cell->info = plan_check(config->plan, check);
        if (config->edit_count == 0)
            cell->known = plan_known_failure(config->plan, check, name,
                                             config->setup.computer.machine.host->name);
        if (!row->netlist) {
            cell->result.status = CHECK_NOT_RUN;
            cell->result.reason = arena_strdup(&cell->result.arena, diag.message);
        }
        cell++;
    }
}

/* A plan need not ask for lint, but a pass must not hide what lint would say. */
static void lint_row(void *context, size_t index)
{
    const struct matrix *report = context;
    struct matrix_row *row = &report->rows[index];
    struct computer_config computer = report->config.setup.computer;
    computer.netlist = row->netlist;
    if (row->netlist && !plan_info(report->config.plan)->has_lint)
        row->wiring = check_lint(&computer);
}

static void run_cell(void *context, size_t index)
{
    const struct matrix *report = context;
    const struct matrix_row *row = &report->rows[index / report->column_count];
    struct matrix_cell *cell = &row->cells[index % report->column_count];
    struct check_setup setup = report->config.setup;
    setup.computer.netlist = row->netlist;
    setup.wiring = row->wiring;
    if (row->netlist)
        check_run(report->config.plan, cell->check, &setup, &cell->result);
    enum check_status lenient = cell->result.status;
    bool is_surprise = lenient == CHECK_PASS && cell->known;
    if (report->config.strict && lenient != CHECK_NOT_RUN && !is_surprise &&
        check_result_make_strict(&cell->result, row->netlist)) {
        cell->only_warned = lenient == CHECK_PASS;
        cell->known = NULL;
    }
    cell->outcome = outcome_of(cell);
}

struct matrix *matrix_create(const struct matrix_config *config)
{
    const struct board_info *board = board_info(config->board);
    struct matrix *report = must_alloc(1, sizeof *report);
    report->config = *config;
    for (size_t check = 0; check < plan_info(config->plan)->check_count; check++)
        report->column_count += config->chosen[check];
    for (size_t i = 0; i < board->revision_count; i++) {
        if (!config->revision || strcmp(config->revision, board->revisions[i].name) == 0)
            add_row(report, &board->revisions[i]);
    }
    if (board->revision_count == 0)
        add_row(report, NULL);

    const struct workers workers = {.jobs = config->jobs};
    parallel_for(&workers, report->row_count, lint_row, report);
    parallel_for(&workers, report->row_count * report->column_count, run_cell, report);
    matrix_gather_warnings(report);
    for (size_t i = 0; i < report->row_count; i++) {
        for (size_t k = 0; k < report->column_count; k++)
            report->counts[report->rows[i].cells[k].outcome]++;
    }
    return report;
}

void matrix_destroy(struct matrix *report)
{
    if (!report)
        return;
    for (size_t i = 0; i < report->row_count; i++) {
        for (size_t k = 0; k < report->column_count; k++)
            check_result_finish(&report->rows[i].cells[k].result);
        free(report->rows[i].cells);
        lint_report_destroy(report->rows[i].wiring);
        netlist_destroy(report->rows[i].netlist);
    }
    free(report->rows);
    free(report->warnings);
    arena_finish(&report->arena);
    free(report);
}

size_t matrix_surprises(const struct matrix *report)
{
    return report->counts[OUTCOME_FAILURE] + report->counts[OUTCOME_UNEXPECTED_PASS];
}

static void tally_failures(const struct matrix *report, struct strbuf *out)
{
    size_t known = report->counts[OUTCOME_KNOWN_FAILURE];
    size_t failed = known + report->counts[OUTCOME_FAILURE];
    if (failed > 0)
        strbuf_printf(out, " %zu failed", failed);
    if (known > 0 && known == failed)
        strbuf_append(out, known == 1 ? ", as expected for its revision"
                                      : ", all of them expected for their revision");
    else if (known > 0)
        strbuf_printf(out, ", and the plan expects only %zu of those", known);
    strbuf_append(out, failed > 0 ? "." : "");
    if (report->counts[OUTCOME_UNEXPECTED_PASS] > 0)
        strbuf_printf(out, " %zu passed that the plan expects to fail.",
                      report->counts[OUTCOME_UNEXPECTED_PASS]);
}

static void tally_warnings(const struct matrix *report, struct strbuf *out)
{
    size_t errors = 0;
    size_t warnings = 0;
    for (size_t i = 0; i < report->warning_count; i++) {
        errors += report->warnings[i].severity == SEVERITY_ERROR;
        warnings += report->warnings[i].severity != SEVERITY_ERROR && !report->warnings[i].accepted;
    }
    if (warnings > 0)
        strbuf_printf(out, " There %s %zu warning%s%s.", warnings == 1 ? "is" : "are", warnings,
                      plural(warnings),
                      report->config.strict ? ", and warnings count as failures" : "");
    if (errors > 0)
        strbuf_printf(out, " Lint finds %zu error%s in the wiring.", errors, plural(errors));
}

void matrix_tally(const struct matrix *report, struct strbuf *out)
{
    size_t doubted = report->counts[OUTCOME_PARTIAL_PASS];
    size_t passed = report->counts[OUTCOME_PASS] + doubted;
    strbuf_printf(out, "%zu passed", passed);
    if (doubted > 0 && doubted == passed)
        strbuf_append(out, passed == 1 ? ", in doubt" : ", all of them in doubt");
    else if (doubted > 0)
        strbuf_printf(out, ", %zu of them in doubt", doubted);
    strbuf_append_char(out, '.');
    tally_failures(report, out);
    if (report->counts[OUTCOME_NOT_RUN] > 0)
        strbuf_printf(out, " %zu could not be run.", report->counts[OUTCOME_NOT_RUN]);
    tally_warnings(report, out);
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool cells_alike(const struct matrix_cell *a, const struct matrix_cell *b)
{
    const struct check_result *left = &a->result;
    const struct check_result *right = &b->result;
    bool alike = a->outcome == b->outcome && same_text(a->known, b->known) &&
                 same_text(left->reason, right->reason) &&
                 left->failure_count == right->failure_count &&
                 left->note_count == right->note_count;
    for (size_t i = 0; alike && i < left->failure_count; i++)
        alike = same_text(left->failures[i].expected, right->failures[i].expected) &&
                same_text(left->failures[i].observed, right->failures[i].observed) &&
                same_text(left->failures[i].instruction, right->failures[i].instruction);
    for (size_t i = 0; alike && i < left->note_count; i++)
        alike = same_text(left->notes[i], right->notes[i]);
    return alike;
}

size_t matrix_first_alike(const struct matrix *report, size_t row, size_t column)
{
    size_t first = 0;
    while (!cells_alike(&report->rows[first].cells[column], &report->rows[row].cells[column]))
        first++;
    return first;
}

void matrix_name_alike(const struct matrix *report, size_t row, size_t column, struct strbuf *out)
{
    for (size_t i = row; i < report->row_count; i++) {
        if (cells_alike(&report->rows[row].cells[column], &report->rows[i].cells[column]))
            strbuf_printf(out, "%s%s", i > row ? ", " : "", report->rows[i].name);
    }
}
