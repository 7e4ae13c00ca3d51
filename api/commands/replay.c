/* sideport replay: does my real card behave like its netlist? */
#include "report/replay/replay.h"
#include "api/run/run.h"

#include <string.h>

/* By a diagram, around the first mismatch. */
#define SHOWN_TIME (8 * PS_PER_US)

/* Choices are in the order of `enum capture_listing`. */
static const struct option_group listing_options = {
    "Listing",
    OPTIONS({.name = "list",
             .choices = CHOICES("brief", "instructions", "cycles", "none"),
             .help = "what to list; brief is the first instructions"}),
};

/* `result` is NULL if nothing was compared. */
static bool draw(struct call *call, struct drawings *drawings, const struct replay *replay,
                 const struct replay_result *result)
{
    if (!drawings_wanted(call))
        return true;
    struct recording *recording = replay_record(replay, result);
    struct take take = {
        .recording = recording, .bus = replay->bus, .from = replay->from, .to = replay->to};
    take.fault = result && result->listed_count ? result->listed[0].from : PS_NEVER;
    ps_t first = take.fault == PS_NEVER ? replay->from : take.fault;
    take.view.from = ps_max(replay->from, first - SHOWN_TIME / 2);
    take.view.to = ps_min(replay->to, take.view.from + SHOWN_TIME);
    bool written = drawings_write(drawings, call, &take);
    recording_destroy(recording);
    return written;
}

static bool compare(struct call *call, struct drawings *drawings, const struct replay *replay)
{
    struct replay_result result = replay_compare(replay, call->card.netlist);
    report_card(call->report, card_heading(call));
    report_comparison(call->report, replay, call->card.netlist, &result);
    call->card_failed = result.mismatches || finding_log_has_error(&result.findings);
    bool written = draw(call, drawings, replay, &result);
    replay_result_finish(&result);
    return written;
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

static bool show(struct call *call, struct drawings *drawings, const struct replay *replay)
{
    report_capture(call->report, replay, option_choice(call, "list"));
    if (call->card.netlist)
        return compare(call, drawings, replay);
    report_no_comparison(call->report);
    return draw(call, drawings, replay, NULL);
}

static bool run(struct call *call)
{
    const char *path = call->operands[call->operand_count - 1];
    struct replay *replay = open_any_card(call) ? capture_open(call, path) : NULL;
    struct drawings drawings = {0};
    bool ok = replay && drawings_open(&drawings, call) && show(call, &drawings, replay);
    drawings_close(&drawings);
    replay_destroy(replay);
    return ok;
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
    .options = OPTION_GROUPS(&capture_options, &listing_options, &drawing_options, &board_options),
    .run = run,
};
