#include "report/trials/trials.h"

static void add_testimony(cJSON *entry, enum witness witness, const struct testimony *testimony)
{
    static const char *const verdicts[] = {"not compared", "agrees", "disagrees"};
    result_add_text(entry, "name", witness_name(witness));
    result_add_text(entry, "verdict", verdicts[testimony->verdict]);
    result_add_count(entry, "compared", testimony->compared);
    result_add_text(entry, "text", testimony->text);
    if (testimony->verdict != CROSSCHECK_DISAGREES)
        return;
    cJSON *first = cJSON_AddObjectToObject(entry, "disagreement");
    result_add_text(first, "signal", testimony->signal);
    result_add_number_if(first, "ns", ps_to_ns(testimony->time), testimony->time != PS_NEVER);
    result_add_text(first, "ours", testimony->ours);
    result_add_text(first, "theirs", testimony->theirs);
}

static void report_witnesses(struct report *report, const struct crosscheck_report *result)
{
    static const char *const verdicts[] = {"not compared", "agrees", "DISAGREES"};
    static const enum style styles[] = {STYLE_WARNING, STYLE_GOOD, STYLE_ERROR};
    cJSON *list = cJSON_AddArrayToObject(report->json, "witnesses");
    struct table table = {0};
    for (enum witness witness = 0; witness < WITNESS_COUNT; witness++) {
        const struct testimony *testimony = &result->witnesses[witness];
        table_row(&table, "%s\t%s\t%s", witness_name(witness), verdicts[testimony->verdict],
                  testimony->text);
        table_style(&table, styles[testimony->verdict]);
        add_testimony(result_append_object(list), witness, testimony);
    }
    table_print(report, &table);
}

static void print_closing_line(struct report *report, const struct crosscheck_report *result)
{
    enum crosscheck_verdict verdict = crosscheck_verdict(result);
    struct name_list list = {0};
    for (enum witness witness = 0; witness < WITNESS_COUNT; witness++) {
        if (result->witnesses[witness].verdict == verdict)
            name_list_add(&list, witness_name(witness));
    }
    const char *names = report_keep(report, name_list_take(&list));
    print_gap(report);
    if (verdict == CROSSCHECK_DISAGREES)
        print_wrapped(report, STYLE_ERROR, 0,
                      "The results differ from those of %s. The table gives the first difference.",
                      names);
    else if (crosscheck_failed(result))
        print_wrapped(
            report, STYLE_ERROR, 0,
            "The results agree with those of %s, but the card fails: see the error above.", names);
    else
        print_wrapped(report, STYLE_GOOD, 0, "The results agree with those of %s.", names);
}

void report_crosscheck(struct report *report, const struct crosscheck_config *config,
                       const struct crosscheck_report *result)
{
    const struct netlist *netlist = config->computer.netlist;
    struct findings_view view = {
        .netlist = netlist, .log = &result->findings, .hosted = netlist->connector != NO_INDEX};
    cJSON_AddBoolToObject(report->json, "agrees", crosscheck_verdict(result) == CROSSCHECK_AGREES);
    add_findings(report->json, "findings", &view);
    result_add_text(report->json, "stimulus", result->stimulus);
    print_wrapped(report, STYLE_PLAIN, 0, "Stimulus: %s.", result->stimulus);
    print_gap(report);
    report_witnesses(report, result);

    result_add_texts(report->json, "not_compared", result->omissions, result->omission_count);
    print_styled(report, STYLE_DIM, "\nNot compared:\n");
    for (size_t i = 0; i < result->omission_count; i++) {
        print_styled(report, STYLE_DIM, "  - ");
        print_wrapped(report, STYLE_DIM, 4, "%s", result->omissions[i]);
    }
    report_line_findings(report, netlist, &result->line_findings);
    print_closing_line(report, result);
}

void report_nothing_compared(struct diag *diag, const char *board,
                             const struct crosscheck_report *result)
{
    struct strbuf reasons = {0};
    for (enum witness witness = 0; witness < WITNESS_COUNT; witness++)
        strbuf_printf(&reasons, " %s: %s.", witness_name(witness), result->witnesses[witness].text);
    diag_fail(diag, "%s: nothing was compared.%s", board, reasons.data);
    strbuf_finish(&reasons);
}
