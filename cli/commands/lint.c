/* sideport lint: is the netlist plausible? */
#include "verify/lint.h"

#include "base/name_list.h"
#include "cli/card.h"
#include "cli/findings.h"
#include "cli/print.h"
#include "cli/result.h"

enum {
    MOST_PRINTED = 60
};

static void report_lint(struct call *call, const struct netlist *netlist,
                        const struct lint_report *report)
{
    cJSON *list = cJSON_AddArrayToObject(call->result, "findings");
    size_t counts[SEVERITY_ERROR + 1] = {0};
    print(call, "\n");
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
            print_verdict(call, finding->severity, "%s: %s.", finding->kind, finding->message);
    }
    print_rest_count(call, report->count, MOST_PRINTED);
    size_t errors = counts[SEVERITY_ERROR];
    size_t warnings = counts[SEVERITY_WARNING];
    print_styled(call, errors ? STYLE_ERROR : STYLE_GOOD, "%s%zu error%s, %zu warning%s.\n",
                 report->count ? "\n" : "", errors, plural(errors), warnings, plural(warnings));
}

static enum status run(struct call *call)
{
    struct card card = {0};
    enum status status = STATUS_BAD_INPUT;
    if (card_open(&card, call)) {
        bool hosted = card.netlist->connector != NO_INDEX;
        struct lint_report *report = lint_netlist(card.netlist, hosted ? card.host : NULL);
        card_report(&card, call);
        report_lint(call, card.netlist, report);
        status = lint_failed(report) ? STATUS_CARD_FAILED : STATUS_OK;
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
        "without a clamp. Exits 1 only for an error.",
    .examples = EXAMPLES("lint pcb42730", "lint pcb42730 --rev uncut --remove CR1"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&board_options),
    .run = run,
};
