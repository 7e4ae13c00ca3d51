/* What `check` found, as text and as JSON. */
#include "report/checks/rig.h"

#include "report/run/run.h"

#include <string.h>

enum {
    DETAIL_COLUMN = 15,
    NARROWEST_COLUMN = 5,
    GAP = 2,
    WARNING_COLUMN = 9,
    MOST_OF_A_KIND = 5,
    MOST_PINS_LISTED = 40,
};

static const struct look {
    const char *cell;
    const char *before, *after; /* the names of the revisions */
    const char *legend;
    enum style style;
} looks[OUTCOME_COUNT] = {
    [OUTCOME_PASS] = {"pass", NULL, NULL, NULL, STYLE_GOOD},
    [OUTCOME_PARTIAL_PASS] = {"pass?", NULL, NULL,
                              "it passed, but a warning above casts doubt on that", STYLE_WARNING},
    [OUTCOME_KNOWN_FAILURE] = {"fail*", "fails on", ", as the plan expects",
                               "it failed, and the plan expects that of this revision",
                               STYLE_WARNING},
    [OUTCOME_FAILURE] = {"FAIL", "fails on", "", NULL, STYLE_ERROR},
    [OUTCOME_UNEXPECTED_PASS] =
        {"PASS!", "passes on", ", but the plan expects it to fail",
         "it passed against the plan; if the card is mended, take the mark out of \"known\"",
         STYLE_ERROR},
    [OUTCOME_NOT_RUN] = {"-", "could not be run on", "",
                         "it could not be run, so there is no verdict", STYLE_DIM},
};

const char *outcome_mark(enum outcome outcome)
{
    return looks[outcome].cell;
}

static void print_fact(struct report *report, const struct fact *fact)
{
    print_styled(report, STYLE_DIM, "  %-*s", DETAIL_COLUMN - 2, fact->label);
    if (fact->kind == FACT_COMMAND) /* never wrapped, so that it can be pasted */
        print(report, "%s\n", fact->text);
    else if (fact->kind == FACT_OBSERVED)
        print_paragraphs(report, STYLE_PLAIN, DETAIL_COLUMN, fact->text);
    else
        print_wrapped(report, STYLE_PLAIN, DETAIL_COLUMN, "%s", fact->text);
}

static void print_verdicts(struct report *report, const struct digest *digest, enum outcome outcome)
{
    const struct look *look = &looks[outcome];
    for (size_t i = 0; i < digest->verdict_count; i++) {
        const struct verdict *verdict = &digest->verdicts[i];
        if (verdict->cell->outcome != outcome || verdict->cell->only_warned)
            continue;
        print(report, "\n");
        print_wrapped(report, look->style, 0, "%s %s %s%s",
                      rig_check(digest->matrix->rig, verdict->column)->name, look->before,
                      strbuf_text(&verdict->revisions), look->after);
        struct strbuf observed = {0};
        for (size_t k = 0; k < verdict->fact_count; k++) {
            print_fact(report, &verdict->facts[k]);
            if (outcome == OUTCOME_FAILURE && verdict->facts[k].kind != FACT_COMMAND)
                strbuf_printf(&observed, "%s\n", verdict->facts[k].text);
        }
        print_guesses(report, DETAIL_COLUMN, arena_take(&report->scratch, &observed));
    }
}

static void print_warning(struct report *report, const struct warning *warning, const char *text)
{
    enum style style = warning->severity == SEVERITY_ERROR ? STYLE_ERROR : STYLE_WARNING;
    print_beside(report, warning->accepted ? STYLE_DIM : style, WARNING_COLUMN,
                 warning->accepted ? "accepted" : severity_name(warning->severity), text);
    if (!warning->accepted)
        print_guesses(report, WARNING_COLUMN, text);
}

static bool of_a_kind(const struct warning *a, const struct warning *b)
{
    return a->severity == b->severity && !a->accepted == !b->accepted &&
           strcmp(a->kind, b->kind) == 0;
}

/* The first few in full and the rest by their pins, so that one kind cannot bury another. */
static void print_kind(struct report *report, const struct digest *digest, size_t first,
                       bool *printed)
{
    struct name_list pins = {.most = MOST_PINS_LISTED};
    struct map listed = {0};
    size_t count = 0;
    for (size_t i = first; i < digest->warning_count; i++) {
        const struct warning *warning = &digest->warnings[i];
        if (!of_a_kind(warning, &digest->warnings[first]))
            continue;
        printed[i] = true;
        if (++count > MOST_OF_A_KIND) {
            if (warning->pin && map_add(&listed, warning->pin, 0))
                name_list_add(&pins, warning->pin);
            continue;
        }
        print_warning(report, warning,
                      arena_format(&report->scratch, "%s%s", warning->text, warning->where));
        if (warning->accepted)
            print_beside(report, STYLE_PLAIN, WARNING_COLUMN, "",
                         arena_format(&report->scratch, "The plan says: %s", warning->accepted));
    }
    map_finish(&listed);
    const char *names = report_keep(report, name_list_take(&pins));
    if (count > MOST_OF_A_KIND)
        print_warning(report, &digest->warnings[first],
                      arena_format(&report->scratch,
                                   "%s: %zu more%s%s. --html and --json give them in full.",
                                   digest->warnings[first].kind, count - MOST_OF_A_KIND,
                                   *names ? ", at " : "", names));
}

void print_digest_warnings(struct report *report, const struct digest *digest)
{
    bool *printed = arena_alloc(&report->scratch, digest->warning_count, sizeof *printed);
    if (digest->warning_count > 0)
        print(report, "\n");
    for (size_t i = 0; i < digest->warning_count; i++) {
        if (!printed[i])
            print_kind(report, digest, i, printed);
    }
}

static size_t shown_width(const char *text)
{
    struct strbuf shown = {0};
    escape_terminal(&shown, text);
    size_t width = utf8_length(strbuf_text(&shown));
    strbuf_finish(&shown);
    return width;
}

/* Prints the text on one line, after `*owed` spaces; then owes the rest of its column. */
static void print_padded(struct report *report, enum style style, const char *text, size_t width,
                         size_t *owed)
{
    print(report, "%*s", (int)*owed, "");
    print_styled(report, style, "%s", text);
    *owed = width - shown_width(text) + GAP;
}

static size_t column_width(const struct matrix *matrix, size_t column)
{
    size_t width = shown_width(rig_check(matrix->rig, column)->name);
    return width < NARROWEST_COLUMN ? NARROWEST_COLUMN : width;
}

static void print_columns(struct report *report, const struct matrix *matrix, size_t first_width,
                          size_t from, size_t to)
{
    size_t owed = first_width + GAP;
    print(report, "\n");
    for (size_t column = from; column < to; column++)
        print_padded(report, STYLE_BOLD, rig_check(matrix->rig, column)->name,
                     column_width(matrix, column), &owed);
    print(report, "\n");
    for (size_t row = 0; row < matrix->row_count; row++) {
        owed = 0;
        print_padded(report, STYLE_BOLD, matrix->rows[row].name, first_width, &owed);
        for (size_t column = from; column < to; column++) {
            const struct look *look = &looks[matrix->rows[row].cells[column].outcome];
            print_padded(report, look->style, look->cell, column_width(matrix, column), &owed);
        }
        print(report, "\n");
    }
}

static void print_matrix(struct report *report, const struct matrix *matrix)
{
    size_t first_width = 0;
    for (size_t row = 0; row < matrix->row_count; row++) {
        size_t width = shown_width(matrix->rows[row].name);
        first_width = width > first_width ? width : first_width;
    }
    for (size_t from = 0, to = 0; from < matrix->rig->check_count; from = to) {
        size_t used = first_width + GAP + column_width(matrix, to++);
        while (to < matrix->rig->check_count &&
               used + GAP + column_width(matrix, to) <= report->columns)
            used += GAP + column_width(matrix, to++);
        print_columns(report, matrix, first_width, from, to);
    }
    print(report, "\n");
    for (enum outcome outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        if (matrix->counts[outcome] > 0 && looks[outcome].legend)
            print_styled(report, STYLE_DIM, "%s: %s\n", looks[outcome].cell, looks[outcome].legend);
    }
}

static cJSON *name_cell(cJSON *object, const struct matrix_row *row, const char *check)
{
    result_add_text(object, "revision", row->revision ? row->name : NULL);
    result_add_text(object, "check", check);
    return object;
}

/* Scripts read a call's cause here, as well as under its own key. */
static void add_observed(cJSON *failure, const struct check_result *result, size_t index)
{
    const char *observed = result->failures[index].observed;
    char *why = spell_why(result, index);
    char *text = why ? must_format("%s. %s", observed, why) : NULL;
    result_add_text(failure, "observed", text ? text : observed);
    free(text);
    free(why);
}

static void add_verdict(cJSON *entry, const struct matrix_cell *cell)
{
    const struct check_result *result = &cell->result;
    result_add_text(entry, "status", check_status_name(result->status));
    result_add_text(entry, "known", cell->known);
    cJSON_AddBoolToObject(entry, "surprise",
                          cell->outcome == OUTCOME_FAILURE ||
                              cell->outcome == OUTCOME_UNEXPECTED_PASS);
    cJSON_AddBoolToObject(entry, "partial", result->partial);
    const struct check_call *call = result->call;
    add_call_cause(entry, call ? call->cause : NULL, call ? call->computer.netlist : NULL);
    cJSON *failures = cJSON_AddArrayToObject(entry, "failures");
    for (size_t i = 0; i < result->failure_count; i++) {
        cJSON *failure = result_append_object(failures);
        result_add_text(failure, "expected", result->failures[i].expected);
        add_observed(failure, result, i);
        result_add_text(failure, "instruction", result->failures[i].instruction);
        const struct query *repeat = result->failures[i].repeat;
        char *command = repeat ? shell_spell_for_json(repeat) : NULL;
        result_add_text(failure, "command", command);
        free(command);
    }
    result_add_texts(entry, "notes", result->notes, result->note_count);
    for (size_t i = 0; i < result->finding_count; i++) {
        const struct check_finding *finding = &result->findings[i];
        if (check_finding_casts_doubt(finding))
            result_append_text(cJSON_GetObjectItem(entry, "notes"), finding->message);
    }
}

static void add_cells(cJSON *json, const struct matrix *matrix)
{
    cJSON *results = cJSON_AddArrayToObject(json, "results");
    cJSON *not_run = cJSON_AddArrayToObject(json, "not_run");
    cJSON *findings = cJSON_AddArrayToObject(json, "findings");
    for (const struct matrix_row *row = matrix->rows; row < matrix->rows + matrix->row_count;
         row++) {
        for (size_t column = 0; column < matrix->rig->check_count; column++) {
            const struct check_result *result = &row->cells[column].result;
            const char *check = rig_check(matrix->rig, column)->name;
            if (result->status == CHECK_NOT_RUN) {
                result_add_text(name_cell(result_append_object(not_run), row, check), "reason",
                                result->reason);
                continue;
            }
            add_verdict(name_cell(result_append_object(results), row, check), &row->cells[column]);
            for (size_t i = 0; i < result->finding_count; i++)
                name_cell(
                    append_check_finding(findings, row->specimen.netlist, &result->findings[i]),
                    row, check);
        }
    }
}

void report_matrix(struct report *report, struct heading heading, const struct matrix *matrix)
{
    struct digest digest = digest_matrix(matrix);
    report_revisions(report, heading, matrix->row_count);
    report_plan(report, matrix->rig);
    if (heading.edit_count > 0 && matrix->rig->plan->path)
        print_wrapped(
            report, STYLE_PLAIN, 0,
            "The card is edited, so every failure counts, even one that the plan expects.");
    result_add_count(report->json, "surprises", matrix_surprises(matrix));
    cJSON_AddBoolToObject(report->json, "strict", (matrix->rules & MATRIX_STRICT) != 0);
    add_cells(report->json, matrix);

    /* Surprises come last, next to the matrix. */
    print_verdicts(report, &digest, OUTCOME_NOT_RUN);
    print_verdicts(report, &digest, OUTCOME_KNOWN_FAILURE);
    print_digest_warnings(report, &digest);
    print_verdicts(report, &digest, OUTCOME_UNEXPECTED_PASS);
    print_verdicts(report, &digest, OUTCOME_FAILURE);
    report_rig_assumptions(report, matrix->rig);
    print_matrix(report, matrix);
    enum style style = matrix->counts[OUTCOME_PARTIAL_PASS] ? STYLE_WARNING : STYLE_BOLD;
    print_wrapped(report, matrix_surprises(matrix) ? STYLE_ERROR : style, 0, "%s", digest.tally);
    report_no_files_yet(report);
    digest_finish(&digest);
}
