#include "verify/plan/plan.h"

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

static void add_row(struct matrix *matrix, const struct revision *revision)
{
    *ARRAY_PUSH(matrix->rows, matrix->row_count) = (struct matrix_row){
        .name = revision ? revision->name : board_info(matrix->rig->board)->name,
        .revision = revision,
        .cells = must_alloc(matrix->rig->check_count, sizeof(struct matrix_cell)),
    };
}

/* A plan need not ask for lint, but a pass must not hide what lint would say. */
static void open_row(void *context, size_t index)
{
    const struct matrix *matrix = context;
    const struct rig *rig = matrix->rig;
    struct matrix_row *row = &matrix->rows[index];
    if (specimen_open(&row->specimen, rig, rig_variant(rig, row->revision ? row->name : NULL)) &&
        matrix->rules & MATRIX_LINTS && !rig->plan->has_lint)
        row->specimen.wiring = check_lint(&row->specimen.computer);
}

static void run_cell(void *context, size_t index)
{
    const struct matrix *matrix = context;
    const struct rig *rig = matrix->rig;
    const struct matrix_row *row = &matrix->rows[index / rig->check_count];
    struct matrix_cell *cell = &row->cells[index % rig->check_count];
    size_t check = rig->checks[index % rig->check_count];
    if (rig->computer.netlist->edit_count == 0)
        cell->known = plan_known_failure(rig->plan, check, row->revision ? row->name : NULL,
                                         rig->computer.machine.host->name);
    enum check_status lenient = check_run(&row->specimen, check, &cell->result);
    bool is_surprise = lenient == CHECK_PASS && cell->known;
    if (matrix->rules & MATRIX_STRICT && lenient != CHECK_NOT_RUN && !is_surprise &&
        check_result_make_strict(&cell->result, row->specimen.netlist)) {
        cell->only_warned = lenient == CHECK_PASS;
        cell->known = NULL;
    }
    cell->outcome = outcome_of(cell);
}

struct matrix *matrix_create(const struct rig *rig, unsigned rules, struct diag *diag)
{
    const struct board_info *board = board_info(rig->board);
    struct matrix *matrix = must_alloc(1, sizeof *matrix);
    *matrix = (struct matrix){.rig = rig, .rules = rules};
    const char *own = rig->computer.netlist->revision;
    for (size_t i = 0; i < board->revision_count; i++) {
        if (rig->every_revision || (own && strcmp(own, board->revisions[i].name) == 0))
            add_row(matrix, &board->revisions[i]);
    }
    if (matrix->row_count == 0)
        add_row(matrix, NULL);

    const struct workers workers = {.jobs = rig->workers.jobs};
    size_t cells = matrix->row_count * rig->check_count;
    parallel_for(&workers, matrix->row_count, open_row, matrix);
    parallel_for(&workers, cells, run_cell, matrix);
    for (size_t i = 0; i < cells; i++)
        matrix->counts[matrix->rows[i / rig->check_count].cells[i % rig->check_count].outcome]++;
    if (!rig_is_interrupted(rig))
        return matrix;
    diag_fail(diag, "interrupted before all checks had run");
    matrix_destroy(matrix);
    return NULL;
}

void matrix_destroy(struct matrix *matrix)
{
    if (!matrix)
        return;
    for (size_t i = 0; i < matrix->row_count; i++) {
        for (size_t column = 0; column < matrix->rig->check_count; column++)
            check_result_finish(&matrix->rows[i].cells[column].result);
        free(matrix->rows[i].cells);
        specimen_close(&matrix->rows[i].specimen);
    }
    free(matrix->rows);
    free(matrix);
}

bool matrix_has_verdict(const struct matrix *matrix, struct diag *diag)
{
    return matrix->counts[OUTCOME_NOT_RUN] < matrix->row_count * matrix->rig->check_count ||
           diag_fail(diag, "no check could be run; %s: %s", rig_check(matrix->rig, 0)->name,
                     matrix->rows[0].cells[0].result.reason);
}

size_t matrix_surprises(const struct matrix *matrix)
{
    return matrix->counts[OUTCOME_FAILURE] + matrix->counts[OUTCOME_UNEXPECTED_PASS];
}
