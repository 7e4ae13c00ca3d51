/* sideport vectors: does a board, or a bare part, match a truth table? */
#include "verify/vectors/vectors.h"

#include "api/call/options.h"
#include "api/call/own_files.h"
#include "api/call/paths.h"
#include "api/call/simulation.h"
#include "base/core/strbuf.h"
#include "base/text/name_list.h"
#include "netlist/nets/assumptions.h"
#include "netlist/part/library.h"
#include "os/files/file.h"
#include "report/core/assumptions.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/print.h"
#include "verify/vectors/bench.h"

#define BOARD_TABLE "vectors.csv"
#define MOST_PRINTED 40
#define DETAIL_COLUMN 8

static bool read_shipped_table(struct board_file *table, struct call *call, const struct card *card)
{
    const char *type = card->netlist->name;
    const struct embedded_file *file =
        path_exists(call->operands[0]) ? NULL : library_vectors(type);
    if (!file)
        return diag_fail(&call->diag, "no table is shipped for %s; name one after it", type);
    *table = (struct board_file){must_strdup(file->path), must_copy(file->data, file->size, 1),
                                 file->size};
    return true;
}

static bool read_table(struct board_file *table, struct call *call, const struct card *card,
                       bool is_bare)
{
    if (call->operand_count == 1 && is_bare)
        return read_shipped_table(table, call, card);
    const char *name = call->operand_count > 1 ? call->operands[1] : BOARD_TABLE;
    bool is_beside = !is_bare && (call->operand_count == 1 || !path_exists(name));
    if (call->operand_count == 1)
        warn_of_unused_file(call, card->board, name, "name it after the board");
    else if (!is_bare)
        warn_of_hidden_file(call, card->board, name);
    if (is_beside && board_has_file(card->board, name))
        return board_read_file(card->board, name, table, &call->diag);
    if (call->operand_count == 1)
        return diag_fail(&call->diag, "%s has no %s beside it; name a table after it",
                         call->operands[0], BOARD_TABLE);
    if (path_has_extension(name, ".xlsx") || path_has_extension(name, ".ods") ||
        path_has_extension(name, ".xls"))
        return diag_fail(&call->diag, "%s: a workbook cannot be read; save the sheet as CSV", name);
    table->path = must_strdup(name);
    table->data = (char *)file_read(name, VECTORS_MAX_BYTES, &table->size, &call->diag);
    return table->data && claim_input(call, name);
}

static cJSON *mismatch_to_json(const struct vector_mismatch *mismatch, const char *message)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddNumberToObject(entry, "row", (double)mismatch->row);
    cJSON_AddNumberToObject(entry, "line", mismatch->line);
    cJSON_AddStringToObject(entry, "pin", mismatch->column);
    result_add_letter(entry, "expected", mismatch->expected);
    result_add_letter(entry, "observed", mismatch->observed);
    cJSON_AddStringToObject(entry, "message", message);
    return entry;
}

static void report_mismatches(struct call *call, const struct vectors_config *config,
                              const struct vectors_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "failures");
    for (size_t i = 0; i < result->mismatch_count; i++) {
        char *message = vector_mismatch_text(config, &result->mismatches[i]);
        cJSON_AddItemToArray(list, mismatch_to_json(&result->mismatches[i], message));
        if (i < MOST_PRINTED)
            print_beside(call->report, STYLE_ERROR, DETAIL_COLUMN, "fail", message);
        free(message);
    }
    if (result->mismatch_count > MOST_PRINTED)
        print(call->report, "... and more; --json lists up to %d.\n", VECTORS_MAX_MISMATCHES);
}

static void print_finding(const struct call *call, const struct finding *finding, bool judged)
{
    enum severity severity = judged ? finding_severity(finding->site.kind) : SEVERITY_NOTE;
    print_verdict(call->report, severity, "row %zu (line %zu)%s: %s: %s.",
                  (size_t)finding->tag.word[0], (size_t)finding->tag.word[1],
                  finding->count > 1 ? " and later" : "", finding_kind_name(finding->site.kind),
                  finding->detail ? finding->detail : "");
}

/* A table often leaves out a whole bus, so the nets that float share one line. */
static void print_floating(const struct call *call, const struct netlist *netlist,
                           const struct finding_log *log)
{
    struct name_list nets = {.most = MOST_PRINTED};
    for (size_t i = 0; i < log->count; i++) {
        const struct finding_site *site = &log->items[i].site;
        if (site->kind == FINDING_FLOATING_INPUT)
            name_list_add(&nets, netlist->nets[site->net].name);
    }
    char *names = name_list_take(&nets);
    if (nets.count)
        print_verdict(call->report, SEVERITY_WARNING,
                      "floating_input: in some rows nothing drives %s. An LS input then reads 1, "
                      "and a CMOS one is unknown.",
                      names);
    free(names);
}

/* Findings go by row, since the times of a table's steps mean nothing to its author. */
static void report_log(struct call *call, const struct netlist *netlist,
                       const struct finding_log *log, bool judged)
{
    cJSON *list = findings_to_json(&(struct findings_view){.netlist = netlist, .log = log});
    cJSON_AddItemToObject(call->report->json, judged ? "findings" : "unjudged", list);
    cJSON *entry = list->child;
    size_t shown = 0;
    for (size_t i = 0; i < log->count; i++, entry = entry->next) {
        const struct finding *finding = &log->items[i];
        cJSON_AddNumberToObject(entry, "row", (double)finding->tag.word[0]);
        cJSON_AddNumberToObject(entry, "line", (double)finding->tag.word[1]);
        if (finding->site.kind != FINDING_FLOATING_INPUT && shown++ < MOST_PRINTED)
            print_finding(call, finding, judged);
    }
    print_rest_count(call->report, shown, MOST_PRINTED);
    print_floating(call, netlist, log);
    if (log->count && !judged)
        print_wrapped(call->report, STYLE_DIM, 0,
                      "These notes fail nothing: a table gives no times, and need not set every "
                      "bit before its first clock.");
}

static void report_verdict(struct call *call, const struct vectors_result *result)
{
    size_t rows = result->passed + result->failed + result->not_judged;
    cJSON_AddNumberToObject(call->report->json, "passed", (double)result->passed);
    cJSON_AddNumberToObject(call->report->json, "failed", (double)result->failed);
    cJSON_AddNumberToObject(call->report->json, "not_judged", (double)result->not_judged);
    cJSON_AddNumberToObject(call->report->json, "checks", (double)result->checks);
    cJSON_AddNumberToObject(call->report->json, "unsettled", (double)result->unsettled);
    if (result->unsettled)
        print(call->report, "Something was still moving when %zu of the rows were read.\n",
              result->unsettled);
    if (!result->checks && !result->not_judged)
        print_message(call->report,
                      "warning: the table expects nothing; 0 and 1 drive a pin, L and H test it");
    enum style passing = result->not_judged ? STYLE_WARNING : STYLE_GOOD;
    print_styled(call->report, vectors_passed(result) ? passing : STYLE_ERROR,
                 "%zu of %zu %s passed, with %zu %s checked%s.\n", result->passed, rows,
                 rows == 1 ? "row" : "rows", result->checks,
                 result->checks == 1 ? "level" : "levels",
                 !result->failed && !vectors_passed(result) ? ", but there is an error" : "");
    if (result->not_judged)
        print_styled(call->report, STYLE_WARNING,
                     "%zu %s not judged, as an unknown chip decides a level there.\n",
                     result->not_judged, result->not_judged == 1 ? "row is" : "rows are");
}

static void report_basis(struct call *call, const struct netlist *netlist)
{
    struct sentences all = {0};
    sentences_add_all(&all, netlist_assumptions(netlist, &all.arena));
    report_sentences(call->report, &all, &all);
    sentences_finish(&all);
}

static enum sideport_status run_table(struct call *call, const struct card *card,
                                      const struct board_file *table, bool is_bare)
{
    struct computer_config settings;
    if (!simulation_configure(&settings, call, card))
        return SIDEPORT_BAD_INPUT;
    struct vectors_config config = {.netlist = card->netlist,
                                    .options = settings.sim,
                                    .name = table->path,
                                    .bytes = table->data,
                                    .size = table->size,
                                    .bare_ref = is_bare ? BENCH_REF : NULL};

    struct vectors_result result;
    if (!vectors_run(&config, &result, &call->diag))
        return SIDEPORT_BAD_INPUT;
    card_report(card, call);
    cJSON_AddStringToObject(call->report->json, "table", table->path);
    print(call->report, "Table: %s\n\n", table->path);
    report_mismatches(call, &config, &result);
    report_log(call, card->netlist, &result.findings, true);
    report_log(call, card->netlist, &result.unjudged, false);
    report_verdict(call, &result);
    report_basis(call, card->netlist);
    bool passed = vectors_passed(&result);
    vectors_result_finish(&result);
    return passed ? SIDEPORT_OK : SIDEPORT_CARD_FAILED;
}

static enum sideport_status run_vectors(struct call *call)
{
    struct card card = {0};
    struct board_file table = {0};
    bool is_bare = false;
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (card_open_or_part(&card, call, &is_bare) && read_table(&table, call, &card, is_bare)) {
        card.host = NULL; /* the table drives the connector */
        status = run_table(call, &card, &table, is_bare);
    }
    board_file_finish(&table);
    card_close(&card);
    return status;
}

static const struct option_group vector_options = {
    "Simulation",
    OPTIONS({.name = "power-up",
             .choices = CHOICES("x", "0", "1", "random"),
             .help = "what flip-flops and memories hold at first (default x, unknown)"},
            {.name = "seed", .value = "N", .help = "for --power-up random (default 1)"},
            {.name = "charge-hold",
             .value = "TIME",
             .help = "how long a released line keeps its level (default 500ns)"}),
};

const struct command vectors_command = {
    .name = "vectors",
    .operands = "BOARD-OR-PART [TABLE.csv]",
    .summary = "Test a board or a bare part against a truth table",
    .description =
        "The table's header names pins or nets (for a bare part, pin numbers), and each row is a "
        "step: 0 and 1 drive, C pulses low-high-low, L, H and Z are expected, X is ignored, V and "
        "G mark supplies. No computer is attached.\n"
        "Without a table, a part runs the one that is shipped with it, and a board the " BOARD_TABLE
        " beside it. PART may also be the file of a part of your own.",
    .examples =
        EXAMPLES("vectors 74LS138", "vectors opd-rom-decode", "vectors opd-rom-decode --cut U1.4"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&board_options, &vector_options),
    .run = run_vectors,
};
