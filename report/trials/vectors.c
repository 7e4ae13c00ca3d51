#include "report/trials/trials.h"

enum {
    MOST_PRINTED = 40,
    DETAIL_COLUMN = 8
};

/* "row 3 (line 5): Y0 should be L, but is H". The caller frees it. */
static char *mismatch_text(const struct vectors_config *config,
                           const struct vector_mismatch *mismatch)
{
    static const char *const observations[] = {['L'] = "L",
                                               ['H'] = "H",
                                               ['Z'] = "Z (undriven)",
                                               ['X'] = "X (unknown)",
                                               ['V'] = "V (a supply)",
                                               ['G'] = "G (ground)",
                                               ['~'] = "still moving"};
    struct pin_ref pin = mismatch->point.pin;
    struct strbuf text = {0};
    strbuf_printf(&text, "row %zu (line %u): ", mismatch->row, mismatch->line);
    if (config->bare_ref)
        strbuf_printf(&text, "pin %s (%s)", netlist_pin(config->netlist, pin)->number,
                      netlist_pin(config->netlist, pin)->name);
    else if (pin.component != NO_INDEX)
        strbuf_append(&text, signal_label(config->netlist, pin).text);
    else
        strbuf_append(&text, mismatch->column);
    strbuf_printf(&text, " %s %c, but is %s", mismatch->was_driven ? "is driven" : "should be",
                  mismatch->expected, observations[(unsigned char)mismatch->observed]);
    if (mismatch->note)
        strbuf_printf(&text, " [%s]", mismatch->note);
    return strbuf_take(&text);
}

static void report_mismatches(struct report *report, const struct vectors_config *config,
                              const struct vectors_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "failures");
    for (size_t i = 0; i < result->mismatch_count; i++) {
        const struct vector_mismatch *mismatch = &result->mismatches[i];
        char *message = mismatch_text(config, mismatch);
        cJSON *entry = result_append_object(list);
        result_add_count(entry, "row", mismatch->row);
        result_add_count(entry, "line", mismatch->line);
        result_add_text(entry, "pin", mismatch->column);
        result_add_letter(entry, "expected", mismatch->expected);
        result_add_letter(entry, "observed", mismatch->observed);
        result_add_text(entry, "message", message);
        if (i < MOST_PRINTED)
            print_beside(report, STYLE_ERROR, DETAIL_COLUMN, "fail", message);
        free(message);
    }
    if (result->mismatch_count > MOST_PRINTED)
        print(report, "... and more; --json lists up to %d.\n", VECTORS_MAX_MISMATCHES);
}

static void print_finding(struct report *report, const struct finding *finding, bool judged)
{
    enum severity severity = judged ? finding_severity(finding->site.kind) : SEVERITY_NOTE;
    print_verdict(report, severity, "row %zu (line %zu)%s: %s: %s.", (size_t)finding->tag.word[0],
                  (size_t)finding->tag.word[1], finding->count > 1 ? " and later" : "",
                  finding_kind_name(finding->site.kind), finding->detail ? finding->detail : "");
}

/* A table often leaves out a whole bus, so the nets that float share one line. */
static void print_floating(struct report *report, const struct netlist *netlist,
                           const struct finding_log *log)
{
    struct name_list nets = {.most = MOST_PRINTED};
    for (size_t i = 0; i < log->count; i++) {
        const struct finding_site *site = &log->items[i].site;
        if (site->kind == FINDING_FLOATING_INPUT)
            name_list_add(&nets, netlist->nets[site->net].name);
    }
    if (nets.count)
        print_verdict(report, SEVERITY_WARNING,
                      "floating_input: in some rows nothing drives %s. An LS input then reads 1, "
                      "and a CMOS one is unknown.",
                      report_keep(report, name_list_take(&nets)));
}

/* Findings go by row, since the times of a table's steps mean nothing to its author. */
static void report_log(struct report *report, const struct netlist *netlist,
                       const struct finding_log *log, bool judged)
{
    cJSON *list = add_findings(report->json, judged ? "findings" : "unjudged",
                               &(struct findings_view){.netlist = netlist, .log = log});
    cJSON *entry = list->child;
    size_t shown = 0;
    for (size_t i = 0; i < log->count; i++, entry = entry->next) {
        const struct finding *finding = &log->items[i];
        result_add_count(entry, "row", finding->tag.word[0]);
        result_add_count(entry, "line", finding->tag.word[1]);
        if (finding->site.kind != FINDING_FLOATING_INPUT && shown++ < MOST_PRINTED)
            print_finding(report, finding, judged);
    }
    print_rest_count(report, shown, MOST_PRINTED);
    print_floating(report, netlist, log);
    if (log->count && !judged)
        print_wrapped(report, STYLE_DIM, 0,
                      "These notes fail nothing: a table gives no times, and need not set every "
                      "bit before its first clock.");
}

static void print_closing_line(struct report *report, const struct vectors_result *result)
{
    size_t rows = result->passed + result->failed + result->not_judged;
    struct strbuf more = {0};
    if (result->failed)
        strbuf_printf(&more, " %zu failed.", result->failed);
    if (result->not_judged)
        strbuf_printf(&more, " %zu %s not judged, as an unknown chip decides a level there.",
                      result->not_judged, result->not_judged == 1 ? "row is" : "rows are");
    if (!result->failed && !vectors_passed(result))
        strbuf_append(&more, " The test fails all the same: see the errors above.");
    enum style passing = result->not_judged ? STYLE_WARNING : STYLE_GOOD;
    print_gap(report);
    print_wrapped(report, vectors_passed(result) ? passing : STYLE_ERROR, 0,
                  "%zu of %zu row%s passed, with %zu level%s checked.%s", result->passed, rows,
                  plural(rows), result->checks, plural(result->checks),
                  arena_take(&report->scratch, &more));
}

void report_vectors(struct report *report, const struct vectors_config *config,
                    const struct vectors_result *result)
{
    result_add_text(report->json, "table", config->name);
    print(report, "Table: %s\n", config->name);
    print_gap(report);
    report_mismatches(report, config, result);
    report_log(report, config->netlist, &result->findings, true);
    report_log(report, config->netlist, &result->unjudged, false);
    result_add_count(report->json, "passed", result->passed);
    result_add_count(report->json, "failed", result->failed);
    result_add_count(report->json, "not_judged", result->not_judged);
    result_add_count(report->json, "checks", result->checks);
    result_add_count(report->json, "unsettled", result->unsettled);
    if (result->unsettled)
        print(report, "Something was still moving when %zu of the rows were read.\n",
              result->unsettled);
    if (!result->checks && !result->not_judged)
        print_message(report,
                      "warning: the table expects nothing; 0 and 1 drive a pin, L and H test it");

    struct sentences all = {0};
    sentences_add_all(&all, netlist_assumptions(config->netlist, true, &all.arena));
    report_sentences(report, &all, &all);
    sentences_finish(&all);
    print_closing_line(report, result);
}
