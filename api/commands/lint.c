/* sideport lint: is the netlist plausible? */
#include "api/call/card.h"
#include "report/surveys/surveys.h"

static enum sideport_status run(struct call *call)
{
    struct card card = {0};
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (card_open(&card, call)) {
        bool hosted = card.netlist->connector != NO_INDEX;
        struct lint_result *lint = lint_netlist(card.netlist, hosted ? card.host : NULL);
        report_card(call->report, card_heading(&card));
        report_lint(call->report, card.netlist, lint);
        status = lint_failed(lint) ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
        lint_result_destroy(lint);
    }
    card_close(&card);
    return status;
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
    .options = OPTION_GROUPS(&board_options),
    .run = run,
};
