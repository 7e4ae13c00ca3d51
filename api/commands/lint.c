/* sideport lint: is the netlist plausible? */
#include "verify/lint/lint.h"

#include "api/call/card.h"
#include "base/text/name_list.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/print.h"

enum {
    MOST_PRINTED = 60
};

/* Returns the list as text, to free. */
static char *report_not_judged(struct call *call, const struct lint_report *report)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "not_judged");
    struct strbuf text = {0};
    for (size_t i = 0; i < report->not_judged_count; i++) {
        result_append_text(list, report->not_judged[i]);
        strbuf_printf(&text, "%s%s", i ? "; " : "", report->not_judged[i]);
    }
    return strbuf_take(&text);
}

static void report_lint(struct call *call, const struct netlist *netlist,
                        const struct lint_report *report)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "findings");
    size_t counts[SEVERITY_ERROR + 1] = {0};
    print(call->report, "\n");
    for (size_t i = 0; i < report->count; i++) {
        const struct lint_finding *finding = &report->findings[i];
        cJSON *entry =
            finding_site_to_json(netlist, &finding->site, finding->kind, finding->severity);
        for (size_t k = 0; k < finding->more_pin_count; k++) {
            char name[PIN_NAME_SIZE];
            result_append_text(cJSON_GetObjectItem(entry, "pins"),
                               netlist_pin_name(netlist, finding->more_pins[k], name));
        }
        cJSON_AddNumberToObject(entry, "count", 1);
        cJSON_AddNumberToObject(entry, "ns", 0);
        cJSON_AddNullToObject(entry, "pc");
        cJSON_AddStringToObject(entry, "message", finding->message);
        cJSON_AddItemToArray(list, entry);
        counts[finding->severity]++;
        if (i < MOST_PRINTED)
            print_verdict(call->report, finding->severity, "%s: %s.", finding->kind,
                          finding->message);
    }
    print_rest_count(call->report, report->count, MOST_PRINTED);
    size_t errors = counts[SEVERITY_ERROR];
    size_t warnings = counts[SEVERITY_WARNING];
    char *gaps = report_not_judged(call, report);
    print(call->report, "%s", report->count ? "\n" : "");
    print_wrapped(call->report,
                  errors     ? STYLE_ERROR
                  : warnings ? STYLE_WARNING
                             : STYLE_GOOD,
                  0, "%zu error%s, %zu warning%s. Not judged: %s.", errors, plural(errors),
                  warnings, plural(warnings), gaps);
    free(gaps);
}

static enum sideport_status run(struct call *call)
{
    struct card card = {0};
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (card_open(&card, call)) {
        bool hosted = card.netlist->connector != NO_INDEX;
        struct lint_report *report = lint_netlist(card.netlist, hosted ? card.host : NULL);
        card_report(&card, call);
        report_lint(call, card.netlist, report);
        status = lint_failed(report) ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
        lint_report_destroy(report);
    }
    card_close(&card);
    return status;
}

const struct command lint_command = {
    .name = "lint",
    .operands = "BOARD",
    .summary = "Check that a netlist is plausible, without simulating it",
    .description =
        "Looks for floating inputs, outputs tied together or to a supply, unpowered chips, pins "
        "that lead nowhere, fan-out beyond the data sheet, LS highs into HC inputs, and coils "
        "without a clamp; and in the logic, for storage that can never be clocked or that refresh "
        "clocks, a select that is upside down, and boot memory that hangs on a register without "
        "reset. Exits 1 only for an error.",
    .examples = EXAMPLES("lint pcb42730", "lint pcb42730 --rev uncut --remove CR1"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&board_options),
    .run = run,
};
