/* sideport lint: is the netlist plausible? */
#include "api/call/call.h"
#include "report/surveys/surveys.h"

static bool run(struct call *call)
{
    if (!card_open(call))
        return false;
    const struct netlist *netlist = call->card.netlist;
    struct lint_result *lint =
        lint_netlist(netlist, netlist->connector != NO_INDEX ? call->card.host : NULL);
    report_card(call->report, card_heading(call));
    report_lint(call->report, netlist, lint);
    if (option_given(call, "evidence"))
        report_lint_evidence(call->report, netlist, lint);
    call->card_failed = lint_failed(lint);
    lint_result_destroy(lint);
    return true;
}

const struct command lint_command = {
    .name = "lint",
    .operands = "BOARD",
    .summary = "Look for mistakes in the wiring, without simulating",
    .description =
        "Looks in the wiring for floating inputs, outputs that are tied together or to a supply, "
        "chips without power, pins that lead nowhere, more load than the data sheet allows, LS "
        "outputs that drive HC inputs, and coils without a clamp diode. Looks in the logic for "
        "storage that can never be clocked or that refresh clocks, a select that is upside down, "
        "and boot memory that depends on a register without a reset. Exits 1 only for an error.",
    .examples = EXAMPLES("lint pcb42730", "lint pcb42730 --rev uncut --remove CR1"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&board_options, &evidence_options),
    .run = run,
};
