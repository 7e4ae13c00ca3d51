/* sideport replay: does my real card behave like its netlist? */
#include "api/call/capture_options.h"
#include "api/call/options.h"
#include "api/unsorted/capture_listing.h"
#include "api/unsorted/capture_report.h"
#include "base/text/escape.h"
#include "base/text/units.h"
#include "report/core/assumptions.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/print.h"

#include <string.h>

enum {
    MISMATCHES_PRINTED = 12
};

/* Choices are in the order of `enum capture_listing`. */
static const struct option_group listing_options = {
    "Listing",
    OPTIONS({.name = "list",
             .choices = CHOICES("brief", "instructions", "cycles", "none"),
             .help = "what to list; brief is the first instructions"}),
};

static void report_mismatches(struct call *call, const struct replay *replay,
                              const struct replay_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "differences");
    struct table table = {.has_heading = true, .right_aligned = BIT(0)};
    table_row(&table, "Time, us\tSignal\tCaptured\tNetlist\tFor at least\tCycle");
    for (size_t i = 0; i < result->listed_count; i++) {
        const struct replay_mismatch *mismatch = &result->listed[i];
        const char *name = result->signals[mismatch->signal].name;
        const char captured[] = {level_char(mismatch->captured), '\0'};
        const char simulated[] = {level_char(mismatch->simulated), '\0'};
        ps_t duration = mismatch->to - mismatch->from;
        cJSON *entry = result_append_object(list);
        cJSON_AddNumberToObject(entry, "ns", ps_to_ns(mismatch->from));
        cJSON_AddNumberToObject(entry, "duration_ns", ps_to_ns(duration));
        cJSON_AddStringToObject(entry, "signal", name);
        cJSON_AddStringToObject(entry, "captured", captured);
        cJSON_AddStringToObject(entry, "simulated", simulated);
        if (i >= MISMATCHES_PRINTED)
            continue;

        struct strbuf row = {0};
        append_capture_time(&row, mismatch->from);
        escape_printf(&row, "\t%s\t%s\t%s\t%s\t", name, captured, simulated,
                      duration ? format_duration(duration).text : "one sample");
        const struct captured_cycle *cycle = captured_cycle_at(&replay->cycles, mismatch->from);
        if (cycle) {
            strbuf_append(&row, mismatch->from < cycle->to ? "" : "after ");
            append_cycle(&row, cycle);
        }
        table_add(&table, strbuf_text(&row));
        strbuf_finish(&row);
    }
    if (result->listed_count) {
        print(call->report, "\n");
        table_print(call->report, &table);
    }
    table_finish(&table);
    if (result->mismatches > MISMATCHES_PRINTED)
        print(call->report, "... and %zu more.\n", result->mismatches - MISMATCHES_PRINTED);
}

static void report_signals(struct call *call, const struct netlist *netlist,
                           const struct replay_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "signals");
    struct table table = {.has_heading = true, .right_aligned = BIT(1) | BIT(2) | BIT(3)};
    table_row(&table, "Signal\tCompared\tChanges alike\tMismatches\t");
    for (size_t i = 0; i < result->signal_count; i++) {
        const struct replay_signal *signal = &result->signals[i];
        const char *remark = replay_remark(netlist, signal);
        table_row(&table, "%s\t%zu\t%zu\t%zu\t%s", signal->name, signal->compared, signal->changes,
                  signal->mismatches, remark);
        if (signal->mismatches || !signal->changes)
            table_style(&table, signal->mismatches ? STYLE_ERROR : STYLE_DIM);
        cJSON *entry = result_append_object(list);
        cJSON_AddStringToObject(entry, "signal", signal->name);
        cJSON_AddNumberToObject(entry, "compared", (double)signal->compared);
        cJSON_AddNumberToObject(entry, "changes", (double)signal->changes);
        cJSON_AddNumberToObject(entry, "mismatches", (double)signal->mismatches);
        cJSON_AddStringToObject(entry, "remark", remark);
    }
    if (result->signal_count)
        table_print(call->report, &table);
    table_finish(&table);
}

static void report_verdict(struct call *call, const struct replay_result *result)
{
    const char *verdict = "inconclusive";
    print(call->report, "\n");
    if (result->mismatches) {
        verdict = "differs";
        print_wrapped(call->report, STYLE_ERROR, 0,
                      "The card differs from its netlist: %zu mismatch%s.", result->mismatches,
                      result->mismatches == 1 ? "" : "es");
    } else if (result->changes) {
        verdict = "agrees";
        print_wrapped(call->report, STYLE_GOOD, 0,
                      "The card agrees with its netlist wherever they were compared.");
    } else {
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "%s, so this does not show that the card is sound. Capture some of its pins, "
                      "and the lines that it decodes, while a program uses it.",
                      result->compared ? "No mismatch, but nothing that was compared ever changed"
                                       : "Nothing was compared");
    }
    cJSON_AddStringToObject(call->report->json, "verdict", verdict);
}

static void report_basis(struct call *call, const struct replay *replay,
                         const struct netlist *netlist)
{
    struct sentences all = {0};
    replay_assumptions(&all, replay, netlist);
    report_sentences(call->report, &all, &all);
    sentences_finish(&all);
}

static enum sideport_status report_comparison(struct call *call, const struct replay *replay,
                                              const struct card *card)
{
    struct replay_result result = replay_compare(replay, card->netlist);
    cJSON_AddNumberToObject(call->report->json, "mismatches", (double)result.mismatches);
    cJSON_AddNumberToObject(call->report->json, "compared", (double)result.compared);
    print(call->report, "\n");
    card_report(card, call);
    report_signals(call, card->netlist, &result);
    report_mismatches(call, replay, &result);
    struct findings_view view = {.netlist = card->netlist, .log = &result.findings};
    enum sideport_status status = SIDEPORT_OK;
    if (result.findings.count)
        status = report_findings(call->report, &view);
    else
        cJSON_AddArrayToObject(call->report->json, "findings");
    report_verdict(call, &result);
    report_doubts(call, replay, card->netlist);
    report_basis(call, replay, card->netlist);
    if (result.mismatches)
        status = SIDEPORT_CARD_FAILED;
    replay_result_finish(&result);
    return status;
}

static enum sideport_status report_no_comparison(struct call *call)
{
    cJSON_AddNumberToObject(call->report->json, "mismatches", 0);
    cJSON_AddNumberToObject(call->report->json, "compared", 0);
    cJSON_AddArrayToObject(call->report->json, "findings");
    cJSON_AddStringToObject(call->report->json, "verdict", "inconclusive");
    print_styled(call->report, STYLE_DIM, "No BOARD is given, so nothing was compared.\n");
    return SIDEPORT_OK;
}

static bool open_any_card(struct card *card, struct call *call)
{
    if (call->operand_count == 2)
        return card_open(card, call);
    for (const struct option_desc *option = board_options.options; option->name; option++) {
        bool concerns_board = strcmp(option->name, "host") != 0 && !option->choices;
        if (concerns_board && option_given(call, option->name))
            return diag_fail(&call->diag, "--%s needs a BOARD before the capture", option->name);
    }
    return !option_given(call, "host") || card_load_host(card, call, option_value(call, "host"));
}

static enum sideport_status run(struct call *call)
{
    struct card card = {0};
    const char *path = call->operands[call->operand_count - 1];
    struct replay *replay = open_any_card(&card, call) ? capture_open(call, path, &card) : NULL;
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (replay) {
        report_capture(call, replay);
        report_cycles(call, &replay->cycles, option_choice(call, "list"));
        status = card.netlist ? report_comparison(call, replay, &card) : report_no_comparison(call);
    }
    replay_destroy(replay);
    card_close(&card);
    return status;
}

const struct command replay_command = {
    .name = "replay",
    .operands = "[BOARD] CAPTURE",
    .summary = "Decode a logic analyser's capture, and hold a real card against its netlist",
    .description =
        "CAPTURE is VCD or CSV, perhaps gzipped, or a sigrok session (.sr). Channels are known by "
        "their usual names (A0, D7, /RD, nIORQ), by the board's pins and nets (U4.9), or by --map. "
        "With a BOARD the capture drives the netlist, at both corners whatever --corner says, and "
        "the status is 1 if a captured pin differs by more than the sampling allows.",
    .examples = EXAMPLES("replay capture.sr --list cycles",
                         "replay pcb42730 capture.vcd --map D8=/IORQ,D9=/WR,D10=U4.9",
                         "run pcb42730 presence.asm --cut U4.2 --vcd damaged.vcd --scalar",
                         "replay pcb42730 damaged.vcd"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&capture_options, &listing_options, &board_options),
    .run = run,
};
