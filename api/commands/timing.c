/* sideport timing: how much margin is there, at worst? */
#include "verify/timing/timing.h"

#include "api/call/options.h"
#include "api/call/simulation.h"
#include "base/core/strbuf.h"
#include "base/text/units.h"
#include "report/core/assumptions.h"
#include "report/core/findings.h"
#include "report/core/json.h"
#include "report/core/print.h"

#include <stdio.h>
#include <string.h>

enum {
    PATH_INDENT = 2
};

static const struct option_group timing_options = {
    "Timing",
    OPTIONS({.name = "paths", .help = "list every pin, and show the path of each margin"},
            {.name = "strict", .help = "exit 1 on a negative worst case or a hazard too"}),
};

static void fill_gaps(cJSON *result, const struct timing_report *report,
                      const struct netlist *netlist)
{
    result_add_texts(result, "not_measured", report->gaps, report->gap_count);
    cJSON *lists = cJSON_AddArrayToObject(result, "not_measured_pins");
    for (size_t i = 0; i < report->gap_count; i++) {
        cJSON *pins = cJSON_CreateArray();
        char name[PIN_NAME_SIZE];
        for (size_t k = 0; k < report->gap_pins[i].count; k++)
            result_append_text(pins, netlist_pin_name(netlist, report->gap_pins[i].pins[k], name));
        cJSON_AddItemToArray(lists, pins);
    }
}

static void fill_cycles(cJSON *entry, const struct timing_check *check)
{
    cJSON *cycles = cJSON_AddArrayToObject(entry, "by_cycle");
    for (const struct timing_in_cycle *in = check->by_cycle;
         in < check->by_cycle + ARRAY_LENGTH(check->by_cycle); in++) {
        if (!in->cycle)
            continue;
        cJSON *item = result_append_object(cycles);
        cJSON_AddStringToObject(item, "cycle", in->cycle);
        cJSON_AddStringToObject(item, "reference", in->reference);
        cJSON_AddNumberToObject(item, "slack_ns", ps_to_ns(in->slack));
        cJSON_AddNumberToObject(item, "worst_slack_ns", ps_to_ns(in->worst_slack));
    }
}

static void fill_result(cJSON *result, const struct timing_report *report,
                        const struct netlist *netlist)
{
    cJSON *checks = cJSON_AddArrayToObject(result, "checks");
    for (size_t i = 0; i < report->check_count; i++) {
        const struct timing_check *check = &report->checks[i];
        cJSON *entry = result_append_object(checks);
        cJSON_AddStringToObject(entry, "pin", check->pin);
        cJSON_AddStringToObject(entry, "kind", check->kind);
        cJSON_AddNumberToObject(entry, "slack_ns", ps_to_ns(check->slack));
        cJSON_AddNumberToObject(entry, "worst_slack_ns", ps_to_ns(check->worst_slack));
        cJSON_AddNumberToObject(entry, "required_ns", ps_to_ns(check->required));
        cJSON_AddStringToObject(entry, "reference", check->reference);
        cJSON_AddStringToObject(entry, "cycle", check->cycle);
        cJSON_AddStringToObject(entry, "path", check->path);
        cJSON_AddBoolToObject(entry, "assumed", check->assumed);
        fill_cycles(entry, check);
    }
    fill_gaps(result, report, netlist);
    cJSON *hazards = cJSON_AddArrayToObject(result, "hazards");
    for (size_t i = 0; i < report->hazard_count; i++) {
        cJSON *entry = result_append_object(hazards);
        cJSON_AddStringToObject(entry, "pin", report->hazards[i].pin);
        cJSON_AddNumberToObject(entry, "width_ns", ps_to_ns(report->hazards[i].width));
        cJSON_AddStringToObject(entry, "message", report->hazards[i].text);
    }
}

static struct short_text in_ns(ps_t time)
{
    return format_fixed(ps_to_ns(time), 2);
}

static void print_checks(const struct call *call, const struct timing_report *report,
                         enum corner corner)
{
    struct table table = {.has_heading = true, .right_aligned = BIT(4) | BIT(5) | BIT(6)};
    bool all = option_given(call, "paths");
    bool any_assumed = false;
    bool any_folded = false;
    table_row(&table, "Pin\tCheck\tAgainst\tIn\tNeeds\tSlack, %s\tAt worst\t",
              corner == CORNER_MAX ? "max" : "typ");
    for (size_t i = 0; i < report->check_count; i++) {
        const struct timing_check *check = &report->checks[i];
        char *pins = all ? must_strdup(check->pin) : timing_row_name(report, i);
        any_folded |= !pins;
        if (!pins)
            continue;
        const char *verdict = check->worst_slack < 0 ? " at risk" : "";
        table_row(&table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s%s", pins, check->kind, check->reference,
                  check->cycle, in_ns(check->required).text, in_ns(check->slack).text,
                  in_ns(check->worst_slack).text, check->assumed ? "*" : " ",
                  check->slack < 0 ? " FAILS" : verdict);
        if (check->worst_slack < 0)
            table_style(&table, check->slack < 0 ? STYLE_ERROR : STYLE_WARNING);
        any_assumed |= check->assumed;
        free(pins);
    }
    print(call->report, "\n");
    table_print(call->report, &table);
    print_wrapped(call->report, STYLE_DIM, 0, "Times are in ns.%s%s",
                  any_assumed ? " * rests on an assumed figure." : "",
                  any_folded ? " --paths lists every pin." : "");
}

/* Of equals, the first counts as the tightest. */
static bool is_tightest_of_kind(const struct timing_report *report, size_t index)
{
    const struct timing_check *check = &report->checks[index];
    for (size_t i = 0; i < report->check_count; i++) {
        const struct timing_check *other = &report->checks[i];
        if (strcmp(other->kind, check->kind) == 0 &&
            (other->worst_slack < check->worst_slack ||
             (other->worst_slack == check->worst_slack && i < index)))
            return false;
    }
    return true;
}

static struct short_text step_delay(struct timing_path path, size_t index)
{
    ps_t delay = index < path.count ? path.steps[index].delay : 0;
    struct short_text out = {""};
    if (delay)
        snprintf(out.text, sizeof out.text, "+%.40s", in_ns(delay).text);
    return out;
}

static const char *step_name(struct timing_path path, size_t index)
{
    return index < path.count ? path.steps[index].what : "";
}

static void print_two_paths(const struct call *call, const struct timing_check *check)
{
    struct table table = {.indent = PATH_INDENT, .right_aligned = BIT(1) | BIT(3)};
    table_row(&table, "First, at its slowest\tns\t  Second, at its fastest\tns\t");
    table_style(&table, STYLE_DIM);
    for (size_t i = 0; i < check->slowest.count || i < check->fastest.count; i++)
        table_row(&table, "%s\t%s\t  %s\t%s\t", step_name(check->slowest, i),
                  step_delay(check->slowest, i).text, step_name(check->fastest, i),
                  step_delay(check->fastest, i).text);
    table_print(call->report, &table);
}

static void print_indented(const struct call *call, const char *text)
{
    print(call->report, "%*s", PATH_INDENT, "");
    print_wrapped(call->report, STYLE_PLAIN, PATH_INDENT, "%s", text);
}

static void print_failing_cycles(const struct call *call, const struct timing_check *check)
{
    struct strbuf text = {0};
    size_t failing = 0;
    for (const struct timing_in_cycle *in = check->by_cycle;
         in < check->by_cycle + ARRAY_LENGTH(check->by_cycle); in++) {
        if (in->cycle && in->slack < 0)
            strbuf_printf(&text, "%s %s ns in %s (against %s)",
                          failing++ ? "," : "As simulated:", format_ns(in->slack).text, in->cycle,
                          in->reference);
    }
    strbuf_append(&text, ".");
    if (failing > 1)
        print_indented(call, strbuf_text(&text));
    strbuf_finish(&text);
}

/* Each failing row is explained, and of the others the tightest of each kind. */
static bool is_explained(const struct timing_report *report, size_t index)
{
    char *row = report->checks[index].slack < 0 ? timing_row_name(report, index) : NULL;
    bool is_failing_row = row != NULL;
    free(row);
    return is_failing_row || is_tightest_of_kind(report, index);
}

static void print_paths(const struct call *call, const struct timing_report *report)
{
    for (size_t i = 0; i < report->check_count; i++) {
        const struct timing_check *check = &report->checks[i];
        if (!option_given(call, "paths") && !is_explained(report, i))
            continue;
        print_styled(call->report, STYLE_BOLD, "\n%s %s, %s ns at worst\n", check->pin, check->kind,
                     format_ns(check->worst_slack).text);
        if (check->slowest.count)
            print_two_paths(call, check);
        if (*check->remarks)
            print_indented(call, check->remarks);
        print_failing_cycles(call, check);
    }
}

static void print_doubts(const struct call *call, const struct timing_report *report)
{
    if (report->gap_count || report->hazard_count)
        print(call->report, "\n");
    for (size_t i = 0; i < report->gap_count; i++)
        print_verdict(call->report, SEVERITY_WARNING, "%s", report->gaps[i]);
    for (size_t i = 0; i < report->hazard_count; i++)
        print_verdict(call->report, SEVERITY_WARNING, "hazard: %s", report->hazards[i].text);
}

/* What keeps a card whose measured margins are met from a clean pass; NULL if nothing does. */
static const char *reservation(const struct timing_report *report)
{
    if (finding_log_has_error(&report->findings))
        return "The card fails all the same: see the errors above.";
    if (report->gap_count)
        return "Not everything could be measured: see the warnings above.";
    return report->hazard_count ? "A false pulse is possible: see the hazards above." : NULL;
}

static void print_closing_line(const struct call *call, const struct timing_report *report)
{
    size_t failing = 0;
    size_t at_risk = 0;
    const struct timing_check *worst = report->checks;
    for (size_t i = 0; i < report->check_count; i++) {
        failing += report->checks[i].slack < 0;
        at_risk += report->checks[i].worst_slack < 0;
        worst = report->checks[i].slack < worst->slack ? &report->checks[i] : worst;
    }
    const char *but = reservation(report);
    enum style style = timing_failed(report) ? STYLE_ERROR : STYLE_WARNING;
    const char *subject = but ? "The margins that were measured are" : "Every margin is";
    print(call->report, "\n");
    if (!report->check_count && but)
        print_styled(call->report, style, "No margin could be measured.\n");
    else if (!report->check_count)
        print_wrapped(call->report, STYLE_PLAIN, 0,
                      "Nothing to measure: no cycle reaches a chip with timing limits, or makes "
                      "the card drive the bus.");
    else if (failing)
        print_wrapped(call->report, style, 0,
                      "%zu of %zu margins are negative as simulated. The card fails: %s misses its "
                      "%s by %s ns.",
                      failing, report->check_count, worst->pin, worst->kind,
                      format_ns(-worst->slack).text);
    else if (at_risk)
        print_wrapped(call->report, style, 0,
                      "%s met as simulated, but the data sheets do not guarantee %zu of %zu.%s%s",
                      subject, at_risk, report->check_count, but ? " " : "", but ? but : "");
    else
        print_wrapped(call->report, but ? style : STYLE_GOOD, 0, "%s met, even at worst.%s%s",
                      subject, but ? " " : "", but ? but : "");
}

static void report_basis(struct call *call, const struct computer_config *config,
                         const struct timing_report *report)
{
    struct sentences all = {0};
    struct sentences brief = {0};
    assumptions_in_full(&all, config);
    assumptions_in_brief(&brief, config, TOPIC_LOGIC_ONLY);
    for (size_t i = 0; i < report->assumption_count; i++) {
        sentences_add(&all, "%s", report->assumptions[i]);
        sentences_add(&brief, "%s", report->assumptions[i]);
    }
    report_sentences(call->report, &all, &brief);
    sentences_finish(&all);
    sentences_finish(&brief);
}

static enum sideport_status analyse_card(struct card *card, struct call *call)
{
    struct computer_config config;
    if (!card_open(card, call) || !simulation_configure(&config, call, card))
        return SIDEPORT_BAD_INPUT;
    struct timing_report *report = timing_analyse(&config, &call->diag);
    if (!report)
        return SIDEPORT_BAD_INPUT;
    card_report(card, call);
    fill_result(call->report->json, report, card->netlist);
    if (report->check_count) {
        print_checks(call, report, card->corner);
        print_paths(call, report);
    }
    print_doubts(call, report);
    report_findings(call->report, &(struct findings_view){.netlist = card->netlist,
                                                          .log = &report->findings,
                                                          .cycles_only = true});
    report_basis(call, &config, report);
    print_closing_line(call, report);
    bool failed = timing_failed(report) || (option_given(call, "strict") && timing_at_risk(report));
    timing_report_destroy(report);
    return failed ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}

static enum sideport_status run(struct call *call)
{
    struct card card = {0};
    enum sideport_status status = analyse_card(&card, call);
    card_close(&card);
    return status;
}

const struct command timing_command = {
    .name = "timing",
    .operands = "BOARD",
    .summary = "Measure a card's timing margins, as simulated and at worst",
    .description =
        "Plays the cycles that the card answers, and measures each setup, hold, pulse-width, "
        "read-data and bus-release margin. The worst case sets the slowest path against the "
        "fastest. Exits 1 if a margin is negative as simulated; a negative worst case is a "
        "warning.",
    .examples =
        EXAMPLES("timing pcb42730 --host colecovision", "timing pcb42730 --corner max --paths"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&timing_options, &board_options, &simulation_options),
    .run = run,
};
