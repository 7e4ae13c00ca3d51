
#include "report/replay/listing.h"

enum {
    MISMATCHES_PRINTED = 12
};

/* The last cycle to begin by `time`; NULL if there is none. */
static const struct captured_cycle *captured_cycle_at(const struct captured_cycles *cycles,
                                                      ps_t time)
{
    size_t begun = 0;
    for (size_t limit = cycles->count; begun < limit;) {
        size_t middle = begun + (limit - begun) / 2;
        if (cycles->items[middle].from <= time)
            begun = middle + 1;
        else
            limit = middle;
    }
    return begun ? &cycles->items[begun - 1] : NULL;
}

static void report_mismatches(struct report *report, const struct replay *replay,
                              const struct replay_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "differences");
    struct table table = {.heading = "Time, us\tSignal\tCaptured\tNetlist\tFor at least\tCycle",
                          .right_aligned = BIT(0)};
    for (size_t i = 0; i < result->listed_count; i++) {
        const struct replay_mismatch *mismatch = &result->listed[i];
        const char *name = result->signals[mismatch->signal].name;
        char captured = level_char(mismatch->captured);
        char simulated = level_char(mismatch->simulated);
        ps_t duration = mismatch->to - mismatch->from;
        cJSON *entry = result_append_object(list);
        result_add_ns(entry, "ns", mismatch->from);
        result_add_ns(entry, "duration_ns", duration);
        result_add_text(entry, "signal", name);
        result_add_letter(entry, "captured", captured);
        result_add_letter(entry, "simulated", simulated);
        if (i >= MISMATCHES_PRINTED)
            continue;

        table_row(&table, "%s\t%s\t%c\t%c\t%s\t", format_capture_time(mismatch->from).text, name,
                  captured, simulated, duration ? format_duration(duration).text : "one sample");
        const struct captured_cycle *cycle = captured_cycle_at(&replay->cycles, mismatch->from);
        if (cycle) {
            struct strbuf text = {0};
            append_cycle(&text, cycle);
            table_more(&table, "%s%s", mismatch->from < cycle->to ? "" : "after ",
                       arena_take(&report->scratch, &text));
        }
    }
    print_gap(report);
    table_print(report, &table);
    if (result->mismatches > MISMATCHES_PRINTED)
        print(report, "... and %zu more.\n", result->mismatches - MISMATCHES_PRINTED);
}

static void report_signals(struct report *report, const struct netlist *netlist,
                           const struct replay_result *result)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "signals");
    struct table table = {.heading = "Signal\tCompared\tChanges alike\tMismatches\t",
                          .right_aligned = BIT(1) | BIT(2) | BIT(3)};
    for (size_t i = 0; i < result->signal_count; i++) {
        const struct replay_signal *signal = &result->signals[i];
        const char *remark = replay_remark(netlist, signal);
        table_row(&table, "%s\t%zu\t%zu\t%zu\t%s", signal->name, signal->compared, signal->changes,
                  signal->mismatches, remark);
        if (signal->mismatches || !signal->changes)
            table_style(&table, signal->mismatches ? STYLE_ERROR : STYLE_DIM);
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "signal", signal->name);
        result_add_count(entry, "compared", signal->compared);
        result_add_count(entry, "changes", signal->changes);
        result_add_count(entry, "mismatches", signal->mismatches);
        result_add_text(entry, "remark", remark);
    }
    table_print(report, &table);
}

static void report_verdict(struct report *report, const struct replay_result *result)
{
    const char *verdict = "inconclusive";
    print_gap(report);
    if (result->mismatches) {
        verdict = "differs";
        print_wrapped(report, STYLE_ERROR, 0, "The card differs from its netlist: %zu mismatch%s.",
                      result->mismatches, result->mismatches == 1 ? "" : "es");
    } else if (result->changes) {
        verdict = "agrees";
        bool has_error = finding_log_has_error(&result->findings);
        print_wrapped(report, has_error ? STYLE_ERROR : STYLE_GOOD, 0,
                      "The card agrees with its netlist wherever they were compared.%s",
                      has_error ? " It fails all the same: see the errors above." : "");
    } else {
        print_wrapped(report, STYLE_WARNING, 0,
                      "%s, so this does not show that the card is sound. Capture some of its pins, "
                      "and the lines that it decodes, while a program uses it.",
                      result->compared ? "No mismatch, but nothing that was compared ever changed"
                                       : "Nothing was compared");
    }
    result_add_text(report->json, "verdict", verdict);
}

static void add_totals(struct report *report, const struct replay_result *result)
{
    result_add_count(report->json, "mismatches", result->mismatches);
    result_add_count(report->json, "compared", result->compared);
}

void report_comparison(struct report *report, const struct replay *replay,
                       const struct netlist *netlist, const struct replay_result *result)
{
    add_totals(report, result);
    report_signals(report, netlist, result);
    report_mismatches(report, replay, result);
    if (result->findings.count)
        report_findings(report,
                        &(struct findings_view){.netlist = netlist, .log = &result->findings});
    else
        result_list(report->json, "findings");
    print_gap(report);
    report_capture_doubts(report, replay, netlist);

    struct sentences all = {0};
    replay_assumptions(&all, replay, netlist);
    report_sentences(report, &all, &all);
    sentences_finish(&all);
    report_verdict(report, result);
}

void report_no_comparison(struct report *report)
{
    add_totals(report, &(struct replay_result){0});
    result_list(report->json, "findings");
    result_add_text(report->json, "verdict", "inconclusive");
    print_styled(report, STYLE_DIM, "No BOARD is given, so nothing was compared.\n");
}
