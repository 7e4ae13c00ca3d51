#include "api/run/phone.h"

#include "api/call/options.h"
#include "base/core/strbuf.h"
#include "base/text/units.h"
#include "report/core/json.h"
#include "report/core/print.h"

#include <math.h>

#define MAX_EVENTS_SHOWN 80

const struct option_group phone_options = {
    "Telephone line",
    OPTIONS({.name = "limits",
             .choices = CHOICES("na", "uk"),
             .help = "judge the pulses by North American or UK limits"}),
};

const struct phone_limits *phone_limits_from_options(struct call *call)
{
    return phone_limits_find(option_value(call, "limits"), &call->diag);
}

static double milliseconds(ps_t time)
{
    return (double)time / (double)PS_PER_MS;
}

static void add_figure(cJSON *object, const char *key, double value, bool known)
{
    if (known)
        cJSON_AddNumberToObject(object, key, round(value * 1000) / 1000);
    else
        cJSON_AddNullToObject(object, key);
}

static cJSON *event_to_json(const struct phone_event *event)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "kind", phone_event_name(event->kind));
    cJSON_AddNumberToObject(object, "ns", ps_to_ns(event->time));
    add_figure(object, "duration_ms", milliseconds(event->duration), event->kind != PHONE_OFF_HOOK);
    if (event->kind != PHONE_DIGIT)
        return object;
    result_add_letter(object, "digit", event->digit);
    cJSON_AddNumberToObject(object, "pulses", event->pulses);
    add_figure(object, "pps", event->pps, event->pulses > 1);
    add_figure(object, "break_percent", event->break_percent, event->pulses > 1);
    add_figure(object, "break_ms", milliseconds(event->mean_break), true);
    add_figure(object, "gap_ms", milliseconds(event->gap), event->gap > 0);
    return object;
}

static void add_to_result(cJSON *result, const struct phone_report *heard)
{
    cJSON *phone = cJSON_AddObjectToObject(result, "phone");
    cJSON_AddStringToObject(phone, "digits", heard->digits);
    add_figure(phone, "pps", heard->pps, heard->rate_measured);
    add_figure(phone, "break_percent", heard->break_percent, heard->rate_measured);
    add_figure(phone, "break_ms", milliseconds(heard->mean_break), heard->pulses > 0);
    cJSON_AddBoolToObject(phone, "rate_measured", heard->rate_measured);
    cJSON_AddBoolToObject(phone, "off_hook", heard->off_hook);
    cJSON_AddStringToObject(phone, "limits", heard->limits->name);
    cJSON_AddBoolToObject(phone, "within_limits", heard->within_limits);
    if (!heard->within_limits)
        cJSON_AddStringToObject(phone, "problem", heard->problem);
    cJSON *events = cJSON_AddArrayToObject(phone, "events");
    for (size_t i = 0; i < heard->event_count; i++)
        cJSON_AddItemToArray(events, event_to_json(&heard->events[i]));
}

static void add_row(struct table *table, const struct phone_event *event)
{
    struct strbuf row = {0};
    strbuf_printf(&row, "%s s\t%s", format_fixed(milliseconds(event->time) / 1000, 3).text,
                  phone_event_name(event->kind));
    if (event->kind == PHONE_FLASH)
        strbuf_printf(&row, " of %s", format_duration(event->duration).text);
    if (event->kind == PHONE_DIGIT) {
        bool timed = event->pulses > 1;
        strbuf_printf(&row, " %c\t%u\t%s\t%s\t%s", event->digit, event->pulses,
                      timed ? format_fixed(event->pps, 2).text : "",
                      timed ? format_fixed(event->break_percent, 1).text : "",
                      format_fixed(milliseconds(event->mean_break), 1).text);
    }
    if (event->gap)
        strbuf_printf(&row, "\t%s", format_fixed(milliseconds(event->gap), 0).text);
    table_add(table, strbuf_text(&row));
    strbuf_finish(&row);
}

static void print_events(const struct call *call, const struct phone_report *heard)
{
    struct table table = {.has_heading = true, .indent = 2, .right_aligned = ~(1U << 1)};
    table_add(&table, heard->pulses ? "Time\tHeard\tPulses\tA second\tBreak %\tBreak ms\tGap ms"
                                    : "Time\tHeard");
    for (size_t i = 0; i < heard->event_count && i < MAX_EVENTS_SHOWN; i++)
        add_row(&table, &heard->events[i]);
    print_styled(call->report, STYLE_BOLD, "\nTelephone line\n");
    table_print(call->report, &table);
    if (heard->event_count > MAX_EVENTS_SHOWN)
        print(call->report, "  and %zu more; --json has them all\n",
              heard->event_count - MAX_EVENTS_SHOWN);
}

static void print_figures(const struct call *call, const struct phone_report *heard)
{
    const struct phone_limits *limits = heard->limits;
    print(call->report, "\n");
    if (heard->rate_measured)
        print_wrapped(call->report, STYLE_PLAIN, 0,
                      "The exchange heard %s at %s pulses a second, %s %% break.", heard->digits,
                      format_fixed(heard->pps, 2).text, format_fixed(heard->break_percent, 1).text);
    else
        print_wrapped(call->report, STYLE_PLAIN, 0,
                      "The exchange heard %s, with a break of %s ms. A single pulse has no rate.",
                      heard->digits, format_fixed(milliseconds(heard->mean_break), 1).text);
    if (heard->within_limits)
        print_wrapped(call->report, STYLE_PLAIN, 0,
                      "That %s the %s limits: %.0f to %.0f a second, %.0f to %.0f %% break.",
                      heard->rate_measured ? "is within" : "break can meet", limits->title,
                      limits->pps.least, limits->pps.most, limits->break_percent.least,
                      limits->break_percent.most);
    else
        print_wrapped(call->report, STYLE_WARNING, 0, "Out of limits: %s.", heard->problem);
    print_wrapped(call->report, STYLE_DIM, 0, "The limits are %s.", limits->source);
}

void report_phone(struct call *call, const struct sim *sim)
{
    struct phone_report heard;
    phone_listen(sim, phone_limits_from_options(call), &heard);
    add_to_result(call->report->json, &heard);
    if (heard.event_count)
        print_events(call, &heard);
    if (heard.pulses)
        print_figures(call, &heard);
    phone_report_finish(&heard);
}
