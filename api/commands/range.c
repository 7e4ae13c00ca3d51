/* sideport range: which values of this part work? */
#include "api/campaign/campaign.h"
#include "report/checks/checks.h"

static bool find_range(struct call *call)
{
    struct rig *rig = rigging_open(call, "trials");
    if (!rig)
        return false;
    rig->host_stands_in = call->card.host_stands_in;
    struct range *range = range_find(rig, call->operands[1], &call->diag);
    if (!range)
        return false;
    report_range(call->report, card_heading(call), range,
                 (struct range_repeats){.check = card_ask_again(call, "check", "checks").arguments,
                                        .lint = card_ask_again(call, "lint", NULL).arguments});
    call->card_failed = !range->passes;
    range_destroy(range);
    return true;
}

const struct command range_command = {
    .name = "range",
    .operands = "BOARD REF",
    .summary = "Find the values of a part that work, with every tolerance against them",
    .description =
        "REF is a resistor, a capacitor or a coil, fitted or not, or a figure such as "
        "K1.coil_resistance. The plan's checks are run with the transistors' gains, the logic "
        "levels, the supplies, the relays and the other parts at the ends of their tolerances. A "
        "failed check, an error, or a switch that is not saturated sets a limit; other warnings "
        "are listed. The exit status is 1 if no value passes.",
    .examples = EXAMPLES("range pcb42730 R1 --rev uncut --checks latches,output"),
    .min_operands = 2,
    .max_operands = 2,
    .options = OPTION_GROUPS(&plan_options, &board_options, &simulation_options),
    .run = find_range,
};
