#include "report/surveys/surveys.h"

#include <stdio.h>
#include <string.h>

enum {
    PATH_INDENT = 2,
    HAZARD_INDENT = 8 /* under the text of its warning */
};

static void fill_gaps(cJSON *result, const struct timing_margins *timing,
                      const struct netlist *netlist)
{
    result_add_texts(result, "not_measured", timing->gaps, timing->gap_count);
    cJSON *lists = cJSON_AddArrayToObject(result, "not_measured_pins");
    for (size_t i = 0; i < timing->gap_count; i++) {
        cJSON *pins = cJSON_CreateArray();
        result_append_pins(pins, netlist, timing->gap_pins[i].pins, timing->gap_pins[i].count);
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
        result_add_text(item, "cycle", in->cycle);
        result_add_text(item, "reference", in->reference);
        result_add_ns(item, "slack_ns", in->slack);
        result_add_ns(item, "worst_slack_ns", in->worst_slack);
    }
}

static void fill_result(cJSON *result, const struct timing_margins *timing,
                        const struct netlist *netlist)
{
    cJSON *checks = cJSON_AddArrayToObject(result, "checks");
    for (size_t i = 0; i < timing->check_count; i++) {
        const struct timing_check *check = &timing->checks[i];
        cJSON *entry = result_append_object(checks);
        result_add_text(entry, "pin", check->pin);
        result_add_text(entry, "kind", check->kind);
        result_add_ns(entry, "slack_ns", check->slack);
        result_add_ns(entry, "worst_slack_ns", check->worst_slack);
        result_add_ns(entry, "required_ns", check->required);
        result_add_text(entry, "reference", check->reference);
        result_add_text(entry, "cycle", check->cycle);
        result_add_text(entry, "path", check->path);
        cJSON_AddBoolToObject(entry, "assumed", check->assumed);
        fill_cycles(entry, check);
    }
    fill_gaps(result, timing, netlist);
    cJSON *hazards = cJSON_AddArrayToObject(result, "hazards");
    for (size_t i = 0; i < timing->hazard_count; i++) {
        cJSON *entry = result_append_object(hazards);
        result_add_text(entry, "pin", timing->hazards[i].pin);
        result_add_ns(entry, "width_ns", timing->hazards[i].width);
        result_add_text(entry, "message", timing->hazards[i].text);
    }
}

static struct short_text in_ns(ps_t time)
{
    return format_fixed(ps_to_ns(time), 2);
}

/* "pulse width", for a sentence. */
static struct short_text in_words(const char *kind)
{
    struct short_text words;
    snprintf(words.text, sizeof words.text, "%s", kind);
    for (char *gap; (gap = strchr(words.text, '_'));)
        *gap = ' ';
    return words;
}

/* What a margin is measured against is a pin, or else an event of the host's. */
static struct signal_label reference_name(const struct netlist *netlist, const char *reference)
{
    struct netlist_point point;
    if (netlist_find_point(netlist, reference, &point, &(struct diag){0}) &&
        point.pin.component != NO_INDEX)
        return signal_label(netlist, point.pin);
    struct signal_label name;
    snprintf(name.text, sizeof name.text, "%s", reference);
    return name;
}

static void print_checks(struct report *report, const struct computer_config *config,
                         const struct timing_margins *timing, bool every_pin)
{
    struct table table = {.heading = "Signal\tCheck\tAgainst\tIn\tNeeds\tSlack\tAt worst\t",
                          .right_aligned = BIT(4) | BIT(5) | BIT(6)};
    bool any_assumed = false;
    bool any_folded = false;
    for (size_t i = 0; i < timing->check_count; i++) {
        const struct timing_check *check = &timing->checks[i];
        size_t pins = every_pin ? 1 : timing_row_size(timing, i);
        any_folded |= !pins;
        if (!pins)
            continue;
        const char *more = pins > 1 ? arena_format(&report->scratch, " +%zu", pins - 1) : "";
        const char *verdict = check->worst_slack < 0 ? " at risk" : "";
        table_row(&table, "%s%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s%s",
                  signal_label(config->netlist, check->at).text, more, check->kind,
                  strcmp(check->reference, check->pin) == 0
                      ? "itself"
                      : reference_name(config->netlist, check->reference).text,
                  check->cycle, in_ns(check->required).text, in_ns(check->slack).text,
                  in_ns(check->worst_slack).text, check->assumed ? "*" : "",
                  check->slack < 0 ? " FAILS" : verdict);
        if (check->worst_slack < 0)
            table_style(&table, check->slack < 0 ? STYLE_ERROR : STYLE_WARNING);
        any_assumed |= check->assumed;
    }
    print_gap(report);
    table_print(report, &table);
    print_wrapped(
        report, STYLE_DIM, 0, "Times are in ns. Slack is the time to spare with %s delays.%s%s",
        config->sim.corner == CORNER_MAX ? "maximum" : "typical",
        any_assumed ? " * rests on an assumed figure." : "",
        any_folded ? " A + counts more pins of that chip with the same figures; --paths lists them."
                   : "");
}

/* The least slack at worst, among the checks of this kind, or of any. Of equals it is the first. */
static const struct timing_check *tightest(const struct timing_margins *timing, const char *kind)
{
    const struct timing_check *least = NULL;
    for (size_t i = 0; i < timing->check_count; i++) {
        const struct timing_check *check = &timing->checks[i];
        if ((!kind || strcmp(check->kind, kind) == 0) &&
            (!least || check->worst_slack < least->worst_slack))
            least = check;
    }
    return least;
}

/* Appends a step and its time as two cells, which are empty past the path's end. */
static void append_step(struct table *table, struct timing_path path, size_t index, ps_t *time)
{
    if (index >= path.count) {
        table_more(table, "\t\t");
        return;
    }
    *time += path.steps[index].delay;
    table_more(table, "%s\t%s\t", path.steps[index].what, in_ns(*time).text);
}

/* Returns by how much the second ends after the first. */
static ps_t print_two_paths(struct report *report, const struct explanation *why, unsigned indent)
{
    struct table table = {.indent = indent, .right_aligned = BIT(1) | BIT(3)};
    table_row(&table, "Must come first (slowest)\tAt ns\t  Must come second (fastest)\tAt ns\t");
    table_style(&table, STYLE_DIM);
    ps_t first = 0;
    ps_t second = why->head_start;
    for (size_t i = 0; i < why->slowest.count || i < why->fastest.count; i++) {
        table_row(&table, "%s", "");
        append_step(&table, why->slowest, i, &first);
        table_more(&table, "%s", i < why->fastest.count ? "  " : "");
        append_step(&table, why->fastest, i, &second);
    }
    table_print(report, &table);
    return second - first;
}

static void print_slack(struct report *report, const struct timing_check *check)
{
    ps_t apart = print_two_paths(report, &check->why, PATH_INDENT);
    /* Such as a memory's access time, which the remarks then name. */
    ps_t outside = check->worst_slack - (apart - check->required);
    print(report, "%*sSlack at worst: %s apart - %s needed", PATH_INDENT, "", in_ns(apart).text,
          in_ns(check->required).text);
    if (outside)
        print(report, " %c %s outside these paths", outside < 0 ? '-' : '+',
              in_ns(outside < 0 ? -outside : outside).text);
    print(report, " = %s ns\n", in_ns(check->worst_slack).text);
}

static void print_failing_cycles(struct report *report, const struct timing_check *check)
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
        print_beside(report, STYLE_PLAIN, PATH_INDENT, "", strbuf_text(&text));
    strbuf_finish(&text);
}

/* Each row that fails is explained, the tightest of each kind that is at risk, and the tightest of
 * all. */
static bool is_explained(const struct timing_margins *timing, size_t index)
{
    const struct timing_check *check = &timing->checks[index];
    return (check->slack < 0 && timing_row_size(timing, index)) ||
           check == tightest(timing, check->worst_slack < 0 ? check->kind : NULL);
}

static void print_paths(struct report *report, const struct netlist *netlist,
                        const struct timing_margins *timing, bool every_pin)
{
    for (size_t i = 0; i < timing->check_count; i++) {
        const struct timing_check *check = &timing->checks[i];
        if (!every_pin && !is_explained(timing, i))
            continue;
        print_gap(report);
        print_wrapped(report, STYLE_BOLD, 0, "The %s of %s in %s, at worst",
                      in_words(check->kind).text, signal_label(netlist, check->at).text,
                      check->cycle);
        if (check->why.slowest.count)
            print_slack(report, check);
        if (*check->why.remarks)
            print_beside(report, STYLE_PLAIN, PATH_INDENT, "", check->why.remarks);
        print_failing_cycles(report, check);
    }
}

static void print_doubts(struct report *report, const struct timing_margins *timing)
{
    print_gap(report);
    for (size_t i = 0; i < timing->gap_count; i++)
        print_verdict(report, SEVERITY_WARNING, "%s", timing->gaps[i]);
    for (size_t i = 0; i < timing->hazard_count; i++) {
        const struct timing_hazard *hazard = &timing->hazards[i];
        print_gap(report);
        print_verdict(report, SEVERITY_WARNING, "hazard: %s%s%s", hazard->summary,
                      *hazard->why.remarks ? " " : "", hazard->why.remarks);
        if (hazard->why.slowest.count)
            print_two_paths(report, &hazard->why, HAZARD_INDENT);
    }
}

/* What keeps a card whose measured margins are met from a clean pass; NULL if nothing does. */
static const char *reservation(const struct timing_margins *timing)
{
    if (finding_log_has_error(&timing->findings))
        return "The card fails all the same: see the errors above.";
    if (timing->gap_count)
        return "Not everything could be measured: see the warnings above.";
    return timing->hazard_count ? "A false pulse is possible: see the hazards above." : NULL;
}

static void print_closing_line(struct report *report, const struct netlist *netlist,
                               const struct timing_margins *timing)
{
    size_t failing = 0;
    size_t at_risk = 0;
    const struct timing_check *worst = timing->checks;
    for (size_t i = 0; i < timing->check_count; i++) {
        failing += timing->checks[i].slack < 0;
        at_risk += timing->checks[i].worst_slack < 0;
        worst = timing->checks[i].slack < worst->slack ? &timing->checks[i] : worst;
    }
    const char *but = reservation(timing);
    enum style style = timing_failed(timing) ? STYLE_ERROR : STYLE_WARNING;
    const char *subject = but ? "The margins that were measured are" : "Every margin is";
    const struct timing_check *least = tightest(timing, NULL);
    print_gap(report);
    if (!timing->check_count && but)
        print_styled(report, style, "No margin could be measured.\n");
    else if (!timing->check_count)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "Nothing to measure: no cycle reaches a chip with timing limits, or makes "
                      "the card drive the bus.");
    else if (failing)
        print_wrapped(report, style, 0,
                      "The card fails: %s misses its %s by %s ns. As simulated, %zu of %zu margins "
                      "%s negative.",
                      signal_label(netlist, worst->at).text, in_words(worst->kind).text,
                      format_ns(-worst->slack).text, failing, timing->check_count,
                      failing == 1 ? "is" : "are");
    else if (at_risk)
        print_wrapped(report, style, 0,
                      "%s met as simulated, but the data sheets do not guarantee %zu of %zu: at "
                      "worst, %s misses its %s by %s ns.%s%s",
                      subject, at_risk, timing->check_count, signal_label(netlist, least->at).text,
                      in_words(least->kind).text, format_ns(-least->worst_slack).text,
                      but ? " " : "", but ? but : "");
    else
        print_wrapped(
            report, but ? style : STYLE_GOOD, 0,
            "%s met, even at worst. The tightest is the %s of %s, with %s ns to spare%s.%s%s",
            subject, in_words(least->kind).text, signal_label(netlist, least->at).text,
            format_ns(least->worst_slack).text,
            least->assumed ? ", which rests on an assumed figure" : "", but ? " " : "",
            but ? but : "");
}

void report_timing(struct report *report, const struct computer_config *config,
                   const struct timing_margins *timing, bool every_pin)
{
    fill_result(report->json, timing, config->netlist);
    if (timing->check_count)
        print_checks(report, config, timing, every_pin);
    print_paths(report, config->netlist, timing, every_pin);
    print_doubts(report, timing);
    report_findings(report, &(struct findings_view){.netlist = config->netlist,
                                                    .log = &timing->findings,
                                                    .cycles_only = true});
    bool levels_known = !timing->gap_count && !findings_arose_in_cycles(&timing->findings);
    report_assumptions(report, config, levels_known ? TOPIC_LEVELS_KNOWN : TOPIC_LOGIC_ONLY,
                       timing->assumptions, timing->assumption_count);
    print_closing_line(report, config->netlist, timing);
}
