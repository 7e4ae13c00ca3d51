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

static void add_figure(cJSON *object, const char *key, double value, bool known)
{
    result_add_number_if(object, key, round(value * 1000) / 1000, known);
}

static void add_event(cJSON *object, const struct phone_event *event)
{
    result_add_text(object, "kind", phone_event_name(event->kind));
    result_add_ns(object, "ns", event->time);
    add_figure(object, "duration_ms", milliseconds(event->duration), event->kind != PHONE_OFF_HOOK);
    if (event->kind != PHONE_DIGIT)
        return;
    result_add_letter(object, "digit", event->digit);
    cJSON_AddNumberToObject(object, "pulses", event->pulses);
    add_figure(object, "pps", event->pps, event->pulses > 1);
    add_figure(object, "break_percent", event->break_percent, event->pulses > 1);
    add_figure(object, "break_ms", milliseconds(event->mean_break), true);
    add_figure(object, "gap_ms", milliseconds(event->gap), event->gap > 0);
}

static void add_to_result(cJSON *result, const struct phone_hearing *heard)
{
    cJSON *phone = cJSON_AddObjectToObject(result, "phone");
    result_add_text(phone, "digits", heard->digits);
    add_figure(phone, "pps", heard->pps, heard->rate_measured);
    add_figure(phone, "break_percent", heard->break_percent, heard->rate_measured);
    add_figure(phone, "break_ms", milliseconds(heard->mean_break), heard->pulses > 0);
    cJSON_AddBoolToObject(phone, "rate_measured", heard->rate_measured);
    cJSON_AddBoolToObject(phone, "off_hook", heard->off_hook);
    result_add_text(phone, "limits", heard->limits->name);
    cJSON_AddBoolToObject(phone, "within_limits", heard->within_limits);
    if (!heard->within_limits)
        result_add_text(phone, "problem", heard->problem);
    cJSON *events = cJSON_AddArrayToObject(phone, "events");
    for (size_t i = 0; i < heard->event_count; i++)
        add_event(result_append_object(events), &heard->events[i]);
}

static void add_row(struct table *table, const struct phone_event *event)
{
    table_row(table, "%s s\t%s", format_fixed(milliseconds(event->time) / 1000, 3).text,
              phone_event_name(event->kind));
    if (event->kind == PHONE_FLASH)
        table_more(table, " of %s", format_duration(event->duration).text);
    if (event->kind == PHONE_DIGIT) {
        bool timed = event->pulses > 1;
        table_more(table, " %c\t%u\t%s\t%s\t%s", event->digit, event->pulses,
                   timed ? format_fixed(event->pps, 2).text : "",
                   timed ? format_fixed(event->break_percent, 1).text : "",
                   format_fixed(milliseconds(event->mean_break), 1).text);
    }
    if (event->gap)
        table_more(table, "\t%s", format_fixed(milliseconds(event->gap), 0).text);
}

static void print_events(struct report *report, const struct phone_hearing *heard)
{
    struct table table = {.indent = 2, .right_aligned = ~(1U << 1)};
    table.heading =
        heard->pulses ? "Time\tHeard\tPulses\tA second\tBreak %\tBreak ms\tGap ms" : "Time\tHeard";
    for (size_t i = 0; i < heard->event_count && i < MAX_EVENTS_SHOWN; i++)
        add_row(&table, &heard->events[i]);
    print_styled(report, STYLE_BOLD, "\nTelephone line\n");
    table_print(report, &table);
    if (heard->event_count > MAX_EVENTS_SHOWN)
        print(report, "  and %zu more; --json has them all\n",
              heard->event_count - MAX_EVENTS_SHOWN);
}

static void print_figures(struct report *report, const struct phone_hearing *heard)
{
    const struct phone_limits *limits = heard->limits;
    print(report, "\n");
    if (heard->rate_measured)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "The exchange heard %s at %s pulses a second, %s %% break.", heard->digits,
                      format_fixed(heard->pps, 2).text, format_fixed(heard->break_percent, 1).text);
    else
        print_wrapped(report, STYLE_PLAIN, 0,
                      "The exchange heard %s, with a break of %s ms. A single pulse has no rate.",
                      heard->digits, format_fixed(milliseconds(heard->mean_break), 1).text);
    if (heard->within_limits)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "That %s the %s limits: %.0f to %.0f a second, %.0f to %.0f %% break.",
                      heard->rate_measured ? "is within" : "break can meet", limits->title,
                      limits->pps.least, limits->pps.most, limits->break_percent.least,
                      limits->break_percent.most);
    else
        print_wrapped(report, STYLE_WARNING, 0, "Out of limits: %s.", heard->problem);
    print_wrapped(report, STYLE_DIM, 0, "The limits are %s.", limits->source);
}

void report_phone(struct report *report, const struct phone_hearing *heard)
{
    add_to_result(report->json, heard);
    if (heard->event_count)
        print_events(report, heard);
    if (heard->pulses)
        print_figures(report, heard);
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

void report_dial_verdict(struct report *report, const struct dialler *dialler,
                         const struct dial_verdict *verdict, bool has_error)
{
    const char *problem = verdict->passed ? "the number was heard, but the run has an error finding"
                                          : verdict->problem;
    bool passed = verdict->passed && !has_error;
    result_add_text(report->json, "number", dialler->digits);
    cJSON_AddBoolToObject(report->json, "passed", passed);
    cJSON_AddBoolToObject(report->json, "not_judged", verdict->not_judged);
    print(report, "\n");
    if (passed) {
        print_wrapped(report, STYLE_GOOD, 0, "Pass: it dialled %s.", dialler->digits);
        return;
    }
    result_add_text(report->json, "problem", problem);
    if (verdict->not_judged && !has_error)
        print_wrapped(report, STYLE_WARNING, 0, "Not judged: %s.", problem);
    else
        print_wrapped(report, STYLE_ERROR, 0, "Fail: %s%s.",
                      verdict->not_judged ? "the run has an error finding, and " : "", problem);
}

void report_firmware(struct report *report, const struct program *program, bool is_shipped)
{
    result_add_text(report->json, "firmware", program->name);
    cJSON_AddBoolToObject(report->json, "firmware_shipped", is_shipped);
    print_wrapped(report, STYLE_PLAIN, 0, "Firmware: %s %s",
                  is_shipped ? "the built-in" : "the file", program->name);
}
