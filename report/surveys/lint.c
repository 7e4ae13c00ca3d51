#include "report/surveys/surveys.h"

enum {
    MOST_PRINTED = 60
};

static void print_closing_lines(struct report *report, const struct lint_result *lint)
{
    struct strbuf gaps = {0};
    for (size_t i = 0; i < lint->not_judged_count; i++)
        strbuf_printf(&gaps, "%s%s", i ? "; " : "", lint->not_judged[i]);
    print_gap(report);
    print_wrapped(report, STYLE_PLAIN, 0, "Not judged: %s.", arena_take(&report->scratch, &gaps));

    size_t counts[SEVERITY_ERROR + 1] = {0};
    for (size_t i = 0; i < lint->count; i++)
        counts[lint->findings[i].severity]++;
    size_t errors = counts[SEVERITY_ERROR];
    size_t warnings = counts[SEVERITY_WARNING];
    print_gap(report);
    if (errors)
        print_wrapped(report, STYLE_ERROR, 0,
                      "The card fails: its wiring has %zu error%s and %zu warning%s.", errors,
                      plural(errors), warnings, plural(warnings));
    else if (warnings)
        print_wrapped(report, STYLE_WARNING, 0,
                      "No errors were found in the wiring, but read the %zu warning%s above.",
                      warnings, plural(warnings));
    else
        print_wrapped(report, STYLE_GOOD, 0, "No errors or warnings were found in the wiring.");
}

void report_lint(struct report *report, const struct netlist *netlist,
                 const struct lint_result *lint)
{
    cJSON *list = result_list(report->json, "findings");
    print_gap(report);
    for (size_t i = 0; i < lint->count; i++) {
        const struct lint_finding *finding = &lint->findings[i];
        cJSON *entry =
            append_finding_site(list, netlist, &finding->site, finding->kind, finding->severity);
        result_append_pins(result_list(entry, "pins"), netlist, finding->more_pins,
                           finding->more_pin_count);
        finding_add_timeless(entry, finding->message);
        if (i < MOST_PRINTED)
            print_verdict(report, finding->severity, "%s: %s.", finding->kind, finding->message);
    }
    print_rest_count(report, lint->count, MOST_PRINTED);
    result_add_texts(report->json, "not_judged", lint->not_judged, lint->not_judged_count);
    print_closing_lines(report, lint);
}

void report_lint_evidence(struct report *report, const struct netlist *netlist,
                          const struct lint_result *lint)
{
    struct check_finding *findings = arena_alloc(&report->scratch, lint->count, sizeof *findings);
    cJSON *notices = result_list(report->json, "notices");
    for (size_t i = 0; i < lint->count; i++) {
        findings[i] = check_finding_linted(&lint->findings[i], &report->scratch);
        append_notice(report, notices, &(struct exhibit){.netlist = netlist}, &findings[i]);
    }
    add_summary(report->json, summarise_findings(report, findings, lint->count));
}
