/* sideport timing: how much margin is there, at worst? */
#include "api/call/call.h"
#include "report/surveys/surveys.h"

static const struct option_group timing_options = {
    "Timing",
    OPTIONS({.name = "paths", .help = "give every pin a row, and show the two paths of each"},
            {.name = "strict",
             .help = "also exit 1 if a margin is at risk, or a false pulse is possible"}),
};

static bool run(struct call *call)
{
    struct computer_config config;
    if (!card_open(call) || !simulation_configure(&config, call))
        return false;
    struct timing_margins *timing = timing_analyse(&config, &call->diag);
    if (!timing)
        return false;
    report_card(call->report, card_heading(call));
    report_timing(call->report, &config, timing, option_given(call, "paths"));
    if (option_given(call, "evidence"))
        report_timing_evidence(call->report, card_exhibit(call), timing);
    call->card_failed =
        timing_failed(timing) || (option_given(call, "strict") && timing_at_risk(timing));
    timing_margins_destroy(timing);
    return true;
}

const struct command timing_command = {
    .name = "timing",
    .operands = "BOARD",
    .summary = "Measure a card's timing margins, as simulated and at worst",
    .description =
        "Plays the cycles that the card answers, and measures how much time each signal has to "
        "spare: its slack. That covers setup, hold, pulse widths, the data of a read, and letting "
        "go of the bus. The worst case sets the slowest path that the data sheets allow against "
        "the fastest. Exits 1 if a slack is negative as simulated. One that is negative only at "
        "worst is a warning.",
    .examples =
        EXAMPLES("timing pcb42730 --host colecovision", "timing pcb42730 --corner max --paths"),
    .min_operands = 1,
    .max_operands = 1,
    .options =
        OPTION_GROUPS(&timing_options, &board_options, &simulation_options, &evidence_options),
    .run = run,
};
