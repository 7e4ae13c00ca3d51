/* sideport replay: does my real card behave like its netlist? */
#include "report/replay/replay.h"
#include "api/call/call.h"

#include <string.h>

/* Choices are in the order of `enum capture_listing`. */
static const struct option_group listing_options = {
    "Listing",
    OPTIONS({.name = "list",
             .choices = CHOICES("brief", "instructions", "cycles", "none"),
             .help = "what to list; brief is the first instructions"}),
};

static void compare(struct call *call, const struct replay *replay)
{
    struct replay_result result = replay_compare(replay, call->card.netlist);
    report_card(call->report, card_heading(call));
    report_comparison(call->report, replay, call->card.netlist, &result);
    call->card_failed = result.mismatches || finding_log_has_error(&result.findings);
    replay_result_finish(&result);
}

static bool open_any_card(struct call *call)
{
    if (call->operand_count == 2)
        return card_open(call);
    if (call->lender)
        return diag_fail(&call->diag, "replay needs a CAPTURE to compare the card with");
    for (const struct option_desc *option = board_options.options; option->name; option++) {
        bool concerns_board = strcmp(option->name, "host") != 0 && !option->choices;
        if (concerns_board && option_given(call, option->name))
            return diag_fail(&call->diag, "--%s needs a BOARD before the capture", option->name);
    }
    return !option_given(call, "host") || card_load_host(call, option_value(call, "host"));
}

static bool run(struct call *call)
{
    const char *path = call->operands[call->operand_count - 1];
    struct replay *replay = open_any_card(call) ? capture_open(call, path) : NULL;
    if (!replay)
        return false;
    report_capture(call->report, replay, option_choice(call, "list"));
    if (call->card.netlist)
        compare(call, replay);
    else
        report_no_comparison(call->report);
    replay_destroy(replay);
    return true;
}

const struct command replay_command = {
    .name = "replay",
    .operands = "[BOARD] CAPTURE",
    .summary = "Decode a logic analyser's capture, and compare a real card with its netlist",
    .description =
        "CAPTURE is VCD or CSV, perhaps gzipped, or a sigrok session (.sr). Channels are known by "
        "their usual names (A0, D7, /RD, nIORQ), by the board's pins and nets (U4.9), or by --map. "
        "With a BOARD, the captured bus lines drive the netlist, with both typical and maximum "
        "delays whatever --corner says. Exits 1 if a captured pin then differs by more than the "
        "sampling can explain.",
    .examples = EXAMPLES("replay capture.sr --list cycles",
                         "replay pcb42730 capture.vcd --map D8=/IORQ,D9=/WR,D10=U4.9",
                         "run pcb42730 presence.asm --cut U4.2 --vcd damaged.vcd --scalar",
                         "replay pcb42730 damaged.vcd"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&capture_options, &listing_options, &board_options),
    .run = run,
};
