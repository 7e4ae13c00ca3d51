#include "api/unsorted/matrix.h"

#include "base/core/map.h"
#include "base/text/escape.h"
#include "base/text/name_list.h"
#include "base/text/utf8.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/print.h"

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
    const char *heading;
    const char *legend;
    enum style style;
} looks[OUTCOME_COUNT] = {
    [OUTCOME_PASS] = {"pass", NULL, NULL, STYLE_GOOD},
    [OUTCOME_PARTIAL_PASS] = {"pass?", NULL, "a warning above casts doubt on this pass",
                              STYLE_WARNING},
    [OUTCOME_KNOWN_FAILURE] = {"fail*", "fails, as known, on", "the plan knows of this failure",
                               STYLE_WARNING},
    [OUTCOME_FAILURE] = {"FAIL", "fails on", NULL, STYLE_ERROR},
    [OUTCOME_UNEXPECTED_PASS] = {"PASS!", "is marked as failing, but passes on",
                                 "the plan marks this as failing", STYLE_ERROR},
    [OUTCOME_NOT_RUN] = {"-", "was not run on", "not run", STYLE_DIM},
};

static void print_detail(const struct call *call, const char *label, const char *text)
{
    if (!text)
        return;
    print_styled(call->report, STYLE_DIM, "  %-*s", DETAIL_COLUMN - 2, label);
    print_wrapped(call->report, STYLE_PLAIN, DETAIL_COLUMN, "%s", text);
}

static void print_failures(const struct call *call, const struct check_result *result)
{
    for (size_t i = 0; i < result->failure_count; i++) {
        const struct check_failure *failure = &result->failures[i];
        print_detail(call, "expected", failure->expected);
        if (failure->observed) {
            print_styled(call->report, STYLE_DIM, "  %-*s", DETAIL_COLUMN - 2, "observed");
            print_paragraphs(call->report, STYLE_PLAIN, DETAIL_COLUMN, failure->observed);
        }
        print_detail(call, "instruction", failure->instruction);
        /* A command is never wrapped, so that it can be pasted. */
        if (failure_ends_command(result, i)) {
            print_styled(call->report, STYLE_DIM, "  %-*s", DETAIL_COLUMN - 2, "see");
            print(call->report, "%s\n", failure->command);
        }
    }
}

static void print_cell(const struct call *call, const struct matrix *report, size_t row,
                       size_t column)
{
    const struct matrix_cell *cell = &report->rows[row].cells[column];
    const struct look *look = &looks[cell->outcome];
    struct strbuf names = {0};
    matrix_name_alike(report, row, column, &names);
    print(call->report, "\n");
    print_wrapped(call->report, look->style, 0, "%s %s %s", cell->info->name, look->heading,
                  strbuf_text(&names));
    strbuf_finish(&names);
    print_detail(call, "because", cell->result.reason ? cell->result.reason : cell->known);
    print_failures(call, &cell->result);
    for (size_t i = 0; i < cell->result.note_count; i++)
        print_detail(call, "note", cell->result.notes[i]);
}

static void print_cells(const struct call *call, const struct matrix *report, enum outcome outcome)
{
    for (size_t column = 0; column < report->column_count; column++) {
        for (size_t row = 0; row < report->row_count; row++) {
            const struct matrix_cell *cell = &report->rows[row].cells[column];
            if (cell->outcome == outcome && !cell->only_warned &&
                matrix_first_alike(report, row, column) == row)
                print_cell(call, report, row, column);
        }
    }
}

static void print_warning(const struct call *call, const struct matrix_warning *warning,
                          const char *text)
{
    enum style style = warning->severity == SEVERITY_ERROR ? STYLE_ERROR : STYLE_WARNING;
    print_beside(call->report, warning->accepted ? STYLE_DIM : style, WARNING_COLUMN,
                 warning->accepted ? "accepted" : severity_name(warning->severity), text);
}

static bool of_a_kind(const struct matrix_warning *a, const struct matrix_warning *b)
{
    return a->severity == b->severity && !a->accepted == !b->accepted &&
           strcmp(a->kind, b->kind) == 0;
}

/* The first few in full and the rest by their pins, so that one kind cannot bury another. */
static void print_kind(const struct call *call, const struct matrix *report, size_t first,
                       bool *printed)
{
    struct name_list pins = {.most = MOST_PINS_LISTED};
    struct strbuf text = {0};
    struct map listed = {0};
    size_t count = 0;
    for (size_t i = first; i < report->warning_count; i++) {
        const struct matrix_warning *warning = &report->warnings[i];
        if (!of_a_kind(warning, &report->warnings[first]))
            continue;
        printed[i] = true;
        if (++count > MOST_OF_A_KIND) {
            if (warning->pin && map_add(&listed, warning->pin, 0))
                name_list_add(&pins, warning->pin);
            continue;
        }
        strbuf_printf(&text, "%s%s", warning->text, warning->where);
        print_warning(call, warning, text.data);
        if (warning->accepted) {
            print(call->report, "%*s", WARNING_COLUMN, "");
            print_wrapped(call->report, STYLE_PLAIN, WARNING_COLUMN, "The plan says: %s",
                          warning->accepted);
        }
        strbuf_clear(&text);
    }
    map_finish(&listed);
    char *names = name_list_take(&pins);
    if (count > MOST_OF_A_KIND) {
        strbuf_printf(&text, "%s: %zu more%s%s. --html and --json give them in full.",
                      report->warnings[first].kind, count - MOST_OF_A_KIND, *names ? ", at " : "",
                      names);
        print_warning(call, &report->warnings[first], text.data);
    }
    free(names);
    strbuf_finish(&text);
}

static void print_warnings(const struct call *call, const struct matrix *report)
{
    bool *printed = must_alloc(report->warning_count + 1, sizeof *printed);
    if (report->warning_count > 0)
        print(call->report, "\n");
    for (size_t i = 0; i < report->warning_count; i++) {
        if (!printed[i])
            print_kind(call, report, i, printed);
    }
    free(printed);
}

/* Surprises come last, next to the matrix. */
void matrix_print_details(const struct call *call, const struct matrix *report)
{
    print_cells(call, report, OUTCOME_NOT_RUN);
    print_cells(call, report, OUTCOME_KNOWN_FAILURE);
    print_warnings(call, report);
    print_cells(call, report, OUTCOME_UNEXPECTED_PASS);
    print_cells(call, report, OUTCOME_FAILURE);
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
static void print_padded(const struct call *call, enum style style, const char *text, size_t width,
                         size_t *owed)
{
    print(call->report, "%*s", (int)*owed, "");
    print_styled(call->report, style, "%s", text);
    *owed = width - shown_width(text) + GAP;
}

static size_t column_width(const struct matrix *report, size_t column)
{
    size_t width = shown_width(report->rows[0].cells[column].info->name);
    return width < NARROWEST_COLUMN ? NARROWEST_COLUMN : width;
}

static void print_columns(const struct call *call, const struct matrix *report, size_t first_width,
                          size_t from, size_t to)
{
    size_t owed = first_width + GAP;
    print(call->report, "\n");
    for (size_t column = from; column < to; column++)
        print_padded(call, STYLE_BOLD, report->rows[0].cells[column].info->name,
                     column_width(report, column), &owed);
    print(call->report, "\n");
    for (size_t row = 0; row < report->row_count; row++) {
        owed = 0;
        print_padded(call, STYLE_BOLD, report->rows[row].name, first_width, &owed);
        for (size_t column = from; column < to; column++) {
            const struct look *look = &looks[report->rows[row].cells[column].outcome];
            print_padded(call, look->style, look->cell, column_width(report, column), &owed);
        }
        print(call->report, "\n");
    }
}

void matrix_print(const struct call *call, const struct matrix *report)
{
    size_t first_width = 0;
    for (size_t row = 0; row < report->row_count; row++) {
        size_t width = shown_width(report->rows[row].name);
        first_width = width > first_width ? width : first_width;
    }
    for (size_t from = 0, to = 0; from < report->column_count; from = to) {
        size_t used = first_width + GAP + column_width(report, to++);
        while (to < report->column_count &&
               used + GAP + column_width(report, to) <= call->report->columns)
            used += GAP + column_width(report, to++);
        print_columns(call, report, first_width, from, to);
    }
    print(call->report, "\n");
    for (enum outcome outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        if (report->counts[outcome] > 0 && looks[outcome].legend)
            print_styled(call->report, STYLE_DIM, "%s: %s\n", looks[outcome].cell,
                         looks[outcome].legend);
    }
    struct strbuf tally = {0};
    matrix_tally(report, &tally);
    enum style style = report->counts[OUTCOME_PARTIAL_PASS] ? STYLE_WARNING : STYLE_BOLD;
    print_wrapped(call->report, matrix_surprises(report) ? STYLE_ERROR : style, 0, "%s",
                  strbuf_text(&tally));
    strbuf_finish(&tally);
}

static cJSON *name_cell(cJSON *object, const struct matrix_row *row, const struct matrix_cell *cell)
{
    result_add_text(object, "revision", row->revision ? row->name : NULL);
    result_add_text(object, "check", cell->info->name);
    return object;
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
    cJSON *failures = cJSON_AddArrayToObject(entry, "failures");
    for (size_t i = 0; i < result->failure_count; i++) {
        cJSON *failure = result_append_object(failures);
        result_add_text(failure, "expected", result->failures[i].expected);
        result_add_text(failure, "observed", result->failures[i].observed);
        result_add_text(failure, "instruction", result->failures[i].instruction);
        result_add_text(failure, "command", result->failures[i].command);
    }
    result_add_texts(entry, "notes", result->notes, result->note_count);
    for (size_t i = 0; i < result->finding_count; i++) {
        const struct check_finding *finding = &result->findings[i];
        if (check_finding_casts_doubt(finding))
            result_append_text(cJSON_GetObjectItem(entry, "notes"), finding->message);
    }
}

static void add_findings(cJSON *all, const struct matrix_row *row, const struct matrix_cell *cell)
{
    for (size_t i = 0; i < cell->result.finding_count; i++) {
        cJSON *finding = check_finding_to_json(row->netlist, &cell->result.findings[i]);
        cJSON_AddItemToArray(all, name_cell(finding, row, cell));
    }
}

void matrix_to_json(struct call *call, const struct matrix *report)
{
    cJSON_AddNumberToObject(call->report->json, "surprises", (double)matrix_surprises(report));
    cJSON_AddBoolToObject(call->report->json, "strict", report->config.strict);
    cJSON *results = cJSON_AddArrayToObject(call->report->json, "results");
    cJSON *not_run = cJSON_AddArrayToObject(call->report->json, "not_run");
    cJSON *findings = cJSON_AddArrayToObject(call->report->json, "findings");
    for (const struct matrix_row *row = report->rows; row < report->rows + report->row_count;
         row++) {
        for (size_t column = 0; column < report->column_count; column++) {
            const struct matrix_cell *cell = &row->cells[column];
            cJSON *entry = name_cell(cJSON_CreateObject(), row, cell);
            bool ran = cell->outcome != OUTCOME_NOT_RUN;
            cJSON_AddItemToArray(ran ? results : not_run, entry);
            if (ran) {
                add_verdict(entry, cell);
                add_findings(findings, row, cell);
            } else {
                result_add_text(entry, "reason", cell->result.reason);
            }
        }
    }
}
