/* sideport fix: which cuts and jumpers make it pass? */
#include "api/campaign/campaign.h"
#include "report/checks/checks.h"

static const struct option_group search_options = {
    "Search",
    OPTIONS({.name = "ports",
             .value = "LIST",
             .help = "the card must answer at these ports and no others, such as 1E or 40-4F"},
            {.name = "effort", .value = "N", .help = "search N times as far (default: 1)"}),
};

static bool read_ports(struct call *call, struct byte_set *ports)
{
    if (!port_list_parse(option_value(call, "ports"), ports, &call->diag))
        return false;
    if (!byte_set_count(ports))
        return diag_fail(&call->diag, "a card that answers nowhere is not mended; name its ports");
    return call->card.netlist->connector != NO_INDEX ||
           diag_fail(&call->diag, "the board has no bus connector, and so no ports");
}

static bool find_fixes(struct call *call)
{
    struct rig *rig = rigging_open(call, "steps of the search");
    int64_t effort = 1;
    if (!rig || !option_integer(call, "effort", 1, FIX_MOST_EFFORT, &effort))
        return false;
    struct byte_set ports = {0};
    if (option_given(call, "ports") && !read_ports(call, &ports))
        return diag_prefix(&call->diag, "--ports");
    rig->host_stands_in = call->card.host_stands_in;
    struct repair_config config = {rig, option_given(call, "ports") ? &ports : NULL,
                                   (unsigned)effort};
    struct repair *repair = repair_search(&config, &call->diag);
    if (!repair)
        return false;
    report_repair(call->report, card_heading(call), repair, card_ask_again(call, "check", NULL),
                  card_ask_again(call, "copy", NULL));
    call->card_failed = repair->fix_count == 0;
    repair_destroy(repair);
    return true;
}

const struct command fix_command = {
    .name = "fix",
    .operands = "BOARD",
    .summary = "Find the fewest cuts and jumpers that make the checks pass",
    .description =
        "Searches for a way to rewire the card, with its spare gates and the bus lines that it "
        "does not use yet, and prints it as steps for the bench. Every fix has passed all the "
        "checks in a full simulation. Without a plan the card must pass the default checks, and do "
        "what it did before at the ports that are its own. Exits 1 if no fix is found.",
    .examples = EXAMPLES("fix pcb42730 --rev C", "fix pcb42730 --rev uncut --cut U3.10 --ports 1E"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&search_options, &plan_options, &board_options, &simulation_options),
    .run = find_fixes,
};
