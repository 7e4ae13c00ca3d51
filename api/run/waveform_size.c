#include "api/run/run.h"

#include <math.h>
#include <string.h>

#define OFFERED_BYTES 25e6

/* To two figures, as befits an estimate. */
static struct short_text format_size(double bytes)
{
    double step = pow(10, floor(log10(bytes)) - 1);
    return format_value(round(bytes / step) * step, "B");
}

/* As an option takes it: "100ms". */
static struct short_text format_typed(ps_t time)
{
    struct short_text typed = format_duration(time);
    char *space = strchr(typed.text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return typed;
}

static void offer_less(struct strbuf *out, const struct size_watch *watch)
{
    const struct call *call = watch->call;
    ps_t span = growth_round_span(&watch->growth, OFFERED_BYTES);
    struct short_text size = format_size((double)span * growth_per_ps(&watch->growth));
    if (option_given(call, "when")) {
        strbuf_printf(out, "For less, give --window %s --max-triggers 10.",
                      format_typed(growth_round_span(&watch->growth, OFFERED_BYTES / 20)).text);
    } else if (command_find_option(call->command, "when")) {
        strbuf_printf(out,
                      "For a window around each I/O cycle of the card, add --when card --window "
                      "20us. For the start alone, give --for %s (about %s).",
                      format_typed(span).text, size.text);
    } else if (command_find_option(call->command, "for")) {
        strbuf_printf(out, "For less, keep the waits and --for short: --for %s gives about %s.",
                      format_typed(span).text, size.text);
    } else {
        strbuf_append(out, "For less, give --trace probes, and probe no clock or bus line. For "
                           "windows, use `sideport run` with --when card --window 20us.");
    }
}

static void describe_size(struct strbuf *out, const struct size_watch *watch, ps_t end,
                          const char *verb)
{
    const struct growth *growth = &watch->growth;
    if (end == PS_NEVER || end <= growth->last.time)
        strbuf_printf(out, "has reached %s", format_size(growth->last.bytes).text);
    else
        strbuf_printf(out, "%s grow to about %s by %s", verb,
                      format_size(growth_bytes_at(growth, end)).text, format_duration(end).text);
    if (end == PS_NEVER && growth_is_measured(growth))
        strbuf_printf(out, ", and grows by about %s a second with no end in sight",
                      format_size(growth_per_ps(growth) * (double)PS_PER_S).text);
}

static void refuse(struct size_watch *watch, ps_t end)
{
    struct strbuf text = {0};
    describe_size(&text, watch, end, "would");
    strbuf_printf(&text,
                  ". --view alone takes up to %s, so the run was stopped and nothing was kept. ",
                  format_size(VIEW_MAX_BYTES).text);
    offer_less(&text, watch);
    diag_fail(&watch->call->diag, "the waveform %s To have all of it, add --vcd FILE.fst",
              arena_take(&watch->call->arena, &text));
    watch->refused = true;
}

static void announce(struct size_watch *watch, ps_t end)
{
    const char *path = option_value(watch->call, "vcd");
    struct strbuf text = {0};
    describe_size(&text, watch, end, "will");
    if (path && (path_has_extension(path, ".gz") || path_has_extension(path, ".fst")))
        strbuf_append(&text, ", before it is packed");
    if (growth_bytes_at(&watch->growth, end) > (double)VCD_DEFAULT_MAX_BYTES)
        strbuf_printf(&text, "; it ends at the limit of %s",
                      format_size((double)VCD_DEFAULT_MAX_BYTES).text);
    strbuf_append(&text, ". ");
    offer_less(&text, watch);
    print_message(watch->call->report, "note: %s %s", path ? path : "the waveform",
                  arena_take(&watch->call->arena, &text));
    watch->announced = true;
}

void size_watch_update(struct size_watch *watch, struct growth_point now, ps_t window_end)
{
    struct growth *growth = &watch->growth;
    growth->last = now;
    if (watch->refused || now.bytes < FORECAST_SAMPLE_BYTES || now.time <= growth->first.time ||
        now.bytes <= growth->first.bytes)
        return;
    /* A short window is no measure of the next, but many of them add up. */
    if (!growth_is_measured(growth))
        window_end = now.time;
    if (growth_bytes_at(growth, ps_min(watch->end, window_end)) < ANNOUNCED_BYTES)
        return;
    if (watch->find_end) {
        ps_t enough = now.time + growth_round_span(growth, 3 * VIEW_MAX_BYTES);
        watch->end = watch->find_end(watch->context, watch->end, enough);
        watch->find_end = NULL;
    }
    ps_t end = ps_min(watch->end, window_end);
    double bytes = growth_bytes_at(growth, end);
    if (bytes > VIEW_MAX_BYTES && !option_given(watch->call, "vcd"))
        refuse(watch, end);
    else if (bytes >= ANNOUNCED_BYTES && !watch->announced)
        announce(watch, end);
}
