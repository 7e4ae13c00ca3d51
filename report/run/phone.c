/* What the exchange heard, and the verdict on a call. */
#include "report/run/run.h"

#include <math.h>

#define MAX_EVENTS_SHOWN 80
#define PLOT_BEFORE (20 * PS_PER_MS)
#define PLOT_LENGTH (200 * PS_PER_MS)

static double milliseconds(ps_t time)
{
    return (double)time / (double)PS_PER_MS;
}

void add_phone_figure(cJSON *object, const char *key, double value, bool known)
{
    result_add_number_if(object, key, round(value * 1000) / 1000, known);
}

static void add_ranges(cJSON *object, const struct phone_range *seen)
{
    static const char *const keys[PHONE_FIGURES] = {"pps", "break_percent", "break_ms", "gap_ms"};
    cJSON *least = cJSON_AddObjectToObject(object, "least");
    cJSON *most = cJSON_AddObjectToObject(object, "most");
    for (size_t i = 0; i < PHONE_FIGURES; i++) {
        add_phone_figure(least, keys[i], seen[i].least, seen[i].most > 0);
        add_phone_figure(most, keys[i], seen[i].most, seen[i].most > 0);
    }
}

static void add_event(cJSON *object, const struct phone_event *event)
{
    result_add_text(object, "kind", phone_event_name(event->kind));
    result_add_ns(object, "ns", event->time);
    add_phone_figure(object, "duration_ms", milliseconds(event->duration),
                     event->kind != PHONE_OFF_HOOK);
    if (event->kind != PHONE_DIGIT)
        return;
    result_add_letter(object, "digit", event->digit);
    cJSON_AddNumberToObject(object, "pulses", event->pulses);
    add_phone_figure(object, "pps", event->pps, event->pulses > 1);
    add_phone_figure(object, "break_percent", event->break_percent, event->pulses > 1);
    add_phone_figure(object, "break_ms", milliseconds(event->mean_break), true);
    add_phone_figure(object, "gap_ms", milliseconds(event->gap), event->gap > 0);
    add_ranges(object, event->seen);
}

static cJSON *add_to_result(cJSON *result, const struct phone_hearing *heard)
{
    cJSON *phone = cJSON_AddObjectToObject(result, "phone");
    result_add_text(phone, "digits", heard->digits);
    add_phone_figure(phone, "pps", heard->pps, heard->rate_measured);
    add_phone_figure(phone, "break_percent", heard->break_percent, heard->rate_measured);
    add_phone_figure(phone, "break_ms", milliseconds(heard->mean_break), heard->pulses > 0);
    add_ranges(phone, heard->seen);
    cJSON_AddBoolToObject(phone, "rate_measured", heard->rate_measured);
    cJSON_AddBoolToObject(phone, "off_hook", heard->off_hook);
    result_add_text(phone, "limits", heard->limits->name);
    cJSON_AddBoolToObject(phone, "within_limits", heard->within_limits);
    if (!heard->within_limits)
        result_add_text(phone, "problem", heard->problem);
    cJSON *events = cJSON_AddArrayToObject(phone, "events");
    for (size_t i = 0; i < heard->event_count; i++)
        add_event(result_append_object(events), &heard->events[i]);
    return phone;
}

static void add_row(struct table *table, const struct phone_limits *limits,
                    const struct phone_event *event)
{
    table_row(table, "%s s\t%s", format_fixed(milliseconds(event->time) / 1000, 3).text,
              phone_event_name(event->kind));
    if (event->kind == PHONE_FLASH)
        table_more(table, " of %s", format_duration(event->duration).text);
    if (event->kind != PHONE_DIGIT)
        return;
    table_more(table, " %c\t%u", event->digit, event->pulses);
    for (enum phone_figure i = 0; i < (event->gap ? PHONE_FIGURES : PHONE_GAP_MS); i++)
        table_more(table, "\t%s", phone_spell(limits, i, event->seen[i]).text);
}

/* Two bits for each figure: whether this event has the call's least of it, and its most. */
static unsigned extremes_in(const struct phone_hearing *heard, const struct phone_event *event)
{
    unsigned bits = 0;
    for (unsigned i = 0; i < PHONE_FIGURES; i++) {
        if (event->seen[i].most > 0)
            bits |= (unsigned)(event->seen[i].least == heard->seen[i].least) << 2 * i |
                    (unsigned)(event->seen[i].most == heard->seen[i].most) << (2 * i + 1);
    }
    return bits;
}

/* A long table keeps the rows whose figures are quoted below it. */
static void print_events(struct report *report, const struct phone_hearing *heard)
{
    struct table table = {.indent = 2, .right_aligned = ~(1U << 1)};
    table.heading =
        heard->pulses ? "Time\tHeard\tPulses\tA second\tBreak %\tBreak ms\tGap ms" : "Time\tHeard";
    unsigned extremes = 0;
    size_t left_out = 0;
    for (size_t i = 0; i < heard->event_count; i++) {
        unsigned own = extremes_in(heard, &heard->events[i]);
        if (i < MAX_EVENTS_SHOWN || own & ~extremes)
            add_row(&table, heard->limits, &heard->events[i]);
        else
            left_out++;
        extremes |= own;
    }
    if (heard->pulses) {
        table_row(&table, "\tlimits\t");
        for (enum phone_figure i = 0; i < PHONE_FIGURES; i++)
            table_more(&table, "\t%s", phone_spell_limit(heard->limits, i).text);
        table_style(&table, STYLE_DIM);
    }
    print_styled(report, STYLE_BOLD, "\nTelephone line\n");
    table_print(report, &table);
    if (left_out)
        print(report, "  and %zu more; --json has them all\n", left_out);
}

static struct short_text spell_seen(const struct phone_hearing *heard, enum phone_figure figure)
{
    return phone_spell(heard->limits, figure, heard->seen[figure]);
}

static void print_figures(struct report *report, const struct phone_hearing *heard)
{
    const struct phone_limits *limits = heard->limits;
    print(report, "\n");
    if (heard->rate_measured)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "The exchange heard %s at %s pulses a second, %s %% break.", heard->digits,
                      spell_seen(heard, PHONE_PPS).text,
                      spell_seen(heard, PHONE_BREAK_PERCENT).text);
    else
        print_wrapped(report, STYLE_PLAIN, 0,
                      "The exchange heard %s, with a break of %s ms. A single pulse has no rate.",
                      heard->digits, spell_seen(heard, PHONE_BREAK_MS).text);
    if (!heard->within_limits)
        print_wrapped(report, STYLE_WARNING, 0, "Out of limits: %s.", heard->problem);
    else if (heard->rate_measured)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "That is within the %s limits: %s a second, %s %% break.", limits->title,
                      phone_spell_limit(limits, PHONE_PPS).text,
                      phone_spell_limit(limits, PHONE_BREAK_PERCENT).text);
    else
        print_wrapped(report, STYLE_PLAIN, 0, "That break can meet the %s limits: %s ms.",
                      limits->title, phone_spell_limit(limits, PHONE_BREAK_MS).text);
    print_wrapped(report, STYLE_DIM, 0, "The limits are %s.", limits->source);
}

static void add_guesses(cJSON *phone, const struct line_guesses *guesses,
                        const struct netlist *netlist)
{
    cJSON_AddBoolToObject(phone, "guessed", guesses->count > 0);
    if (guesses->count) {
        char *text = line_guesses_describe(guesses, netlist);
        result_add_text(phone, "guessed_text", text);
        free(text);
    }
    cJSON *list = cJSON_AddArrayToObject(phone, "guesses");
    for (size_t i = 0; i < guesses->count; i++) {
        const struct finding_site *site = &guesses->findings[i]->site;
        append_finding_site(list, netlist, site, finding_kind_name(site->kind),
                            finding_severity(site->kind));
    }
}

void report_phone(struct report *report, const struct phone_hearing *heard,
                  const struct line_guesses *guesses, const struct netlist *netlist)
{
    add_guesses(add_to_result(report->json, heard), guesses, netlist);
    if (heard->event_count)
        print_events(report, heard);
    if (heard->pulses)
        print_figures(report, heard);
    if (heard->event_count && guesses->count)
        print_wrapped(report, STYLE_WARNING, 0, "%s",
                      report_keep(report, line_guesses_describe(guesses, netlist)));
}

void report_phone_so_far(struct report *report, const struct sim *sim, ps_t now,
                         const struct phone_limits *limits)
{
    if (!phone_line(sim)) {
        cJSON_AddNullToObject(report->json, "phone");
        return;
    }
    struct phone_hearing heard;
    phone_listen_so_far(sim, now, limits, &heard);
    struct line_guesses guesses = line_guesses_find(sim);
    cJSON *phone = add_to_result(report->json, &heard);
    add_guesses(phone, &guesses, sim_netlist(sim));
    result_add_count(phone, "pulses_coming", heard.pulses_coming);
    cJSON_AddBoolToObject(phone, "not_judged", phone_doubt(sim) != 0);
    line_guesses_finish(&guesses);
    phone_hearing_finish(&heard);
}

void report_relays(struct report *report, const struct sim *sim)
{
    const struct netlist *netlist = sim_netlist(sim);
    cJSON *list = cJSON_AddArrayToObject(report->json, "relays");
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        if (!analog_has(sim, (struct gauge){QUANTITY_CLOSED, i}))
            continue;
        double closed = 0, amps = 0;
        bool known = analog_read(sim, (struct gauge){QUANTITY_CLOSED, i}, &closed) &&
                     analog_read(sim, (struct gauge){QUANTITY_AMPS, i}, &amps);
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "ref", netlist->components[i].ref);
        cJSON_AddItemToObject(entry, "pulled_in",
                              known ? cJSON_CreateBool(closed > 0) : cJSON_CreateNull());
        add_phone_figure(entry, "coil_ma", fabs(amps) * 1000, known);
    }
}

void report_dial_plot(struct report *report, const struct recording *recording, ps_t end,
                      const struct phone_hearing *heard)
{
    end = ps_min(end, recording_full_at(recording));
    struct diagram_options view = {.to = end};
    for (size_t i = heard->event_count; i-- > 0;) {
        if (heard->events[i].kind != PHONE_DIGIT)
            continue;
        view.origin = heard->events[i].time;
        view.from = view.origin - PLOT_BEFORE;
        view.to = view.from + PLOT_LENGTH;
        view.title = "The first digit, from its first break";
    }
    bool has_rows = false;
    for (size_t i = 0; i < recording_signal_count(recording); i++)
        has_rows |= recording_signal(recording, i)->featured;
    if (has_rows && view.to <= end)
        print_diagram(report, recording, view);
}

void report_host_ports(struct report *report, const struct byte_set *ports)
{
    result_add_bytes(report->json, "host_ports", ports);
    if (byte_set_count(ports) == 0)
        return;
    print(report, "\n");
    print_wrapped(report, STYLE_WARNING, 0,
                  "Other software may work the line: the card also answers at port%s %s, which the "
                  "computer uses for other things. This call cannot show that. The command "
                  "\"ports\" tells more, and "
                  "\"fix\" looks for a cure.",
                  plural(byte_set_count(ports)), spell_set(report, byte_set_list, ports));
}

void report_dial_verdict(struct report *report, const struct dialler *dialler,
                         const struct dial_verdict *verdict, bool has_error,
                         const struct call_cause *cause, const struct netlist *netlist)
{
    const char *problem = verdict->passed ? "the number was heard, but the run has an error finding"
                                          : verdict->problem;
    bool passed = verdict->passed && !has_error;
    result_add_text(report->json, "number", dialler->digits);
    cJSON_AddBoolToObject(report->json, "passed", passed);
    cJSON_AddBoolToObject(report->json, "not_judged", verdict->not_judged);
    add_call_cause(report->json, cause, netlist);
    print(report, "\n");
    if (passed) {
        print_wrapped(report, STYLE_GOOD, 0, "Pass: it dialled %s.", dialler->digits);
        return;
    }
    if (!cause) {
        result_add_text(report->json, "problem", problem);
        print_wrapped(report, STYLE_WARNING, 0, "Not judged: %s.", problem);
        return;
    }
    const char *why = report_keep(report, call_cause_spell(cause, netlist));
    result_add_text(report->json, "problem",
                    arena_format(&report->scratch, "%s. %s", problem, why));
    print_wrapped(report, STYLE_ERROR, 0, "Fail: %s%s.",
                  verdict->not_judged ? "the run has an error finding, and " : "", problem);
    print_beside(report, STYLE_BOLD, sizeof "Fail:", "Why:", why);
}

void report_firmware(struct report *report, const struct program *program, bool is_shipped)
{
    result_add_text(report->json, "firmware", program->name);
    cJSON_AddBoolToObject(report->json, "firmware_shipped", is_shipped);
    print_wrapped(report, STYLE_PLAIN, 0, "Firmware: %s %s",
                  is_shipped ? "the built-in" : "the file", program->name);
}
