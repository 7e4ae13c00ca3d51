
#include "sim/analog/coupling.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The receiver's timing is that of a common line card. */
#define LONGEST_PULSE (200 * PS_PER_MS)
#define DIGIT_TIMEOUT (250 * PS_PER_MS)
#define LONGEST_FLASH (1250 * PS_PER_MS)
#define PULSES_FOR_ZERO 10

/* Whether `burst_start` is by now an edge, which `edges` does not yet hold. */
static bool loop_has_late_edge(const struct loop *loop, ps_t time)
{
    return loop->closed != (loop->edge_count % 2 == 1) && time - loop->last_change >= LOOP_DEBOUNCE;
}

void loop_set(struct loop *loop, struct arena *arena, ps_t time, bool closed)
{
    if (closed == loop->closed)
        return;
    if (loop_has_late_edge(loop, time))
        *ARENA_PUSH(arena, loop->edges, loop->edge_count) = loop->burst_start;
    if (!loop->has_moved || time - loop->last_change >= LOOP_DEBOUNCE)
        loop->burst_start = ps_max(time, 0);
    loop->has_moved = true;
    loop->closed = closed;
    loop->last_change = time;
}

static const struct phone_limits all_limits[] = {
    {"na",
     "North American",
     {8, 11},
     {58, 64},
     700 * PS_PER_MS,
     "as usually quoted from EIA-470; the standard itself was not consulted"},
    {"uk",
     "UK",
     {7, 12},
     {63, 72},
     DIGIT_TIMEOUT,
     "as usually quoted from BT SIN 351; the standard itself was not consulted"},
};

const struct phone_limits *phone_limits_find(const char *name, struct diag *diag)
{
    for (size_t i = 0; i < ARRAY_LENGTH(all_limits); i++) {
        if (!name || text_equal_nocase(name, all_limits[i].name))
            return &all_limits[i];
    }
    diag_fail(diag, "there are no dialling limits \"%s\"; use na or uk", name);
    return NULL;
}

static const struct {
    const char *subject, *unit;
    unsigned decimals;
} figures[PHONE_FIGURES] = {
    [PHONE_PPS] = {"the rate", "pulses a second", 2},
    [PHONE_BREAK_PERCENT] = {"the break", "%", 1},
    [PHONE_BREAK_MS] = {"a break", "ms", 1},
    [PHONE_GAP_MS] = {"a gap between digits", "ms", 0},
};

static double milliseconds(ps_t time)
{
    return (double)time / (double)PS_PER_MS;
}

static struct phone_range allowed_by(const struct phone_limits *limits, enum phone_figure figure)
{
    if (figure == PHONE_GAP_MS)
        return (struct phone_range){milliseconds(limits->least_gap), INFINITY};
    /* A digit's last break has no period, but must suit some rate that is allowed. */
    if (figure == PHONE_BREAK_MS)
        return (struct phone_range){floor(10 * limits->break_percent.least / limits->pps.most),
                                    ceil(10 * limits->break_percent.most / limits->pps.least)};
    return figure == PHONE_PPS ? limits->pps : limits->break_percent;
}

static struct short_text spell_figure(const struct phone_limits *limits, enum phone_figure figure,
                                      double value)
{
    static const double steps[] = {1, 0.1, 0.01};
    struct phone_range allowed = allowed_by(limits, figure);
    unsigned decimals = figures[figure].decimals;
    if (value < allowed.least)
        value = fmin(value, allowed.least - steps[decimals]);
    else if (value > allowed.most)
        value = fmax(value, allowed.most + steps[decimals]);
    return format_fixed(value, decimals);
}

static struct short_text spell_span(const char *least, const char *most)
{
    struct short_text span;
    snprintf(span.text, sizeof span.text, "%.20s to %.20s", least, most);
    return span;
}

struct short_text phone_spell(const struct phone_limits *limits, enum phone_figure figure,
                              struct phone_range seen)
{
    if (seen.most == 0)
        return (struct short_text){""};
    struct short_text least = spell_figure(limits, figure, seen.least);
    struct short_text most = spell_figure(limits, figure, seen.most);
    return strcmp(least.text, most.text) == 0 ? least : spell_span(least.text, most.text);
}

struct short_text phone_spell_limit(const struct phone_limits *limits, enum phone_figure figure)
{
    struct phone_range allowed = allowed_by(limits, figure);
    struct short_text least = format_fixed(allowed.least, 0);
    if (!isinf(allowed.most))
        return spell_span(least.text, format_fixed(allowed.most, 0).text);
    struct short_text open;
    snprintf(open.text, sizeof open.text, "%.20s or more", least.text);
    return open;
}

const char *phone_event_name(enum phone_event_kind kind)
{
    static const char *const names[] = {"off-hook", "digit", "flash", "hang-up"};
    return names[kind];
}

/* Sums over pulses. The last pulse of a digit has a break, but no period. */
struct tally {
    size_t pulses, periods;
    ps_t all_breaks, timed_breaks, all_periods;
};

struct receiver {
    struct phone_hearing *heard;
    struct strbuf digits;
    struct tally call, digit;
    ps_t digit_start, break_start, break_end;
    ps_t last_digit_end;                    /* PS_NEVER before a call's first */
    struct phone_range seen[PHONE_FIGURES]; /* in this digit */
};

static void widen(struct phone_range *range, double value)
{
    range->least = range->most == 0 ? value : fmin(range->least, value);
    range->most = fmax(range->most, value);
}

static void measure(struct receiver *receiver, enum phone_figure figure, double value)
{
    widen(&receiver->seen[figure], value);
    widen(&receiver->heard->seen[figure], value);
}

static struct phone_event *add_event(struct receiver *receiver, enum phone_event_kind kind,
                                     ps_t time, ps_t duration)
{
    struct phone_event *event = ARRAY_PUSH(receiver->heard->events, receiver->heard->event_count);
    *event = (struct phone_event){.kind = kind, .time = time, .duration = duration};
    return event;
}

static void take_means(const struct tally *tally, double *pps, double *break_percent)
{
    *pps = (double)tally->periods / ps_to_seconds(tally->all_periods);
    *break_percent = 100 * (double)tally->timed_breaks / (double)tally->all_periods;
}

static void end_digit(struct receiver *receiver)
{
    const struct tally *tally = &receiver->digit;
    if (!tally->pulses)
        return;
    struct phone_event *event = add_event(receiver, PHONE_DIGIT, receiver->digit_start,
                                          receiver->break_end - receiver->digit_start);
    event->pulses = (unsigned)tally->pulses;
    event->digit = "?1234567890"[tally->pulses > PULSES_FOR_ZERO ? 0 : tally->pulses];
    event->mean_break = tally->all_breaks / (ps_t)tally->pulses;
    if (tally->periods)
        take_means(tally, &event->pps, &event->break_percent);
    if (receiver->last_digit_end != PS_NEVER) {
        event->gap = receiver->digit_start - receiver->last_digit_end;
        measure(receiver, PHONE_GAP_MS, milliseconds(event->gap));
    }
    memcpy(event->seen, receiver->seen, sizeof event->seen);
    memset(receiver->seen, 0, sizeof receiver->seen);
    strbuf_append_char(&receiver->digits, event->digit);
    receiver->last_digit_end = receiver->break_end;
    receiver->digit = (struct tally){0};
}

static void count_pulse(struct tally *tally, ps_t length, ps_t last_break, ps_t last_period)
{
    tally->pulses++;
    tally->all_breaks += length;
    if (last_period) {
        tally->periods++;
        tally->timed_breaks += last_break;
        tally->all_periods += last_period;
    }
}

static void hear_pulse(struct receiver *receiver, ps_t start, ps_t end)
{
    if (start - receiver->break_end >= DIGIT_TIMEOUT)
        end_digit(receiver);
    ps_t last_break = receiver->break_end - receiver->break_start;
    ps_t period = receiver->digit.pulses ? start - receiver->break_start : 0;
    if (period) {
        measure(receiver, PHONE_PPS, 1 / ps_to_seconds(period));
        measure(receiver, PHONE_BREAK_PERCENT, 100 * (double)last_break / (double)period);
    } else {
        receiver->digit_start = start;
    }
    measure(receiver, PHONE_BREAK_MS, milliseconds(end - start));
    count_pulse(&receiver->call, end - start, last_break, period);
    count_pulse(&receiver->digit, end - start, last_break, period);
    receiver->break_start = start;
    receiver->break_end = end;
}

/* A break that the end of the run cuts short is taken as a hang-up. */
static void hear_break(struct receiver *receiver, ps_t start, ps_t end, bool closes)
{
    if (closes && end - start <= LONGEST_PULSE) {
        hear_pulse(receiver, start, end);
        return;
    }
    end_digit(receiver);
    receiver->last_digit_end = PS_NEVER;
    bool is_flash = closes && end - start <= LONGEST_FLASH;
    add_event(receiver, is_flash ? PHONE_FLASH : PHONE_HANG_UP, start, end - start);
    if (closes && !is_flash)
        add_event(receiver, PHONE_OFF_HOOK, end, 0);
}

static void hear_loop(struct receiver *receiver, const struct loop *loop, ps_t now, bool goes_on)
{
    size_t count = loop->edge_count + loop_has_late_edge(loop, now);
    ps_t before = 0;
    for (size_t i = 0; i < count; i++) {
        ps_t time = i < loop->edge_count ? loop->edges[i] : loop->burst_start;
        if (i == 0)
            add_event(receiver, PHONE_OFF_HOOK, time, 0);
        else if (i % 2 == 0)
            hear_break(receiver, before, time, true);
        before = time;
    }
    bool is_open = count % 2 == 0;
    /* An edge is known only once it has stopped bouncing. */
    ps_t known = now - loop->last_change < LOOP_DEBOUNCE ? loop->burst_start : now;
    bool may_be_pulse = goes_on && count && is_open && known - before <= LONGEST_PULSE;
    receiver->heard->off_hook = !is_open || may_be_pulse;
    if (count && !receiver->heard->off_hook)
        hear_break(receiver, before, now, false);
    if (!goes_on || (is_open ? before : known) - receiver->break_end >= DIGIT_TIMEOUT)
        end_digit(receiver);
    receiver->heard->pulses_coming = receiver->digit.pulses;
}

static bool judge(struct phone_hearing *heard)
{
    const struct phone_limits *limits = heard->limits;
    for (enum phone_figure figure = 0; figure < PHONE_FIGURES; figure++) {
        struct phone_range seen = heard->seen[figure];
        struct phone_range allowed = allowed_by(limits, figure);
        bool low = seen.least < allowed.least;
        if (seen.most == 0 || (!low && seen.most <= allowed.most))
            continue;
        struct short_text worst = spell_figure(limits, figure, low ? seen.least : seen.most);
        bool varies = strcmp(worst.text, phone_spell(limits, figure, seen).text) != 0;
        snprintf(heard->problem, sizeof heard->problem,
                 "%s is %s %s%s, outside the %s limits of %s", figures[figure].subject, worst.text,
                 figures[figure].unit, varies ? " at worst" : "", limits->title,
                 phone_spell_limit(limits, figure).text);
        heard->broken = figure;
        return false;
    }
    return true;
}

static const struct coupling *first_with_line(const struct analog *analog)
{
    for (size_t i = 0; i < analog->circuits.count; i++) {
        if (analog->circuits.items[i].exchange_count)
            return &analog->couplings[i];
    }
    return NULL;
}

unknown_set phone_doubt(const struct sim *sim)
{
    const struct coupling *coupling = first_with_line(kernel_analog(sim));
    if (!coupling)
        return 0;
    const struct circuit *circuit = coupling->island.circuit;
    unknown_set chips = coupling->doubted_by | coupling_doubt(sim, coupling);
    for (size_t i = 0; i < circuit->sense_count; i++)
        chips |= unknowns_driving(sim_unknowns(sim), circuit->senses[i].net);
    return chips;
}

const struct component *phone_line(const struct sim *sim)
{
    const struct coupling *coupling = first_with_line(kernel_analog(sim));
    return coupling
               ? &sim_netlist(sim)->components[coupling->island.circuit->exchanges[0].component]
               : NULL;
}

struct phone_range phone_thresholds(const struct sim *sim)
{
    const struct circuit *circuit = first_with_line(kernel_analog(sim))->island.circuit;
    const struct trigger *trigger = &circuit->triggers[circuit->exchanges[0].trigger];
    return (struct phone_range){trigger->falls_at, trigger->rises_at};
}

/* `loop` may be NULL. */
static void listen_to(const struct loop *loop, ps_t now, bool goes_on,
                      const struct phone_limits *limits, struct phone_hearing *heard)
{
    *heard = (struct phone_hearing){.has_line = loop != NULL,
                                    .limits = limits ? limits : &all_limits[0]};
    struct receiver receiver = {.heard = heard, .last_digit_end = PS_NEVER};
    if (loop)
        hear_loop(&receiver, loop, now, goes_on);
    heard->digits = strbuf_take(&receiver.digits);
    heard->pulses = receiver.call.pulses;
    heard->rate_measured = receiver.call.periods > 0;
    if (heard->rate_measured)
        take_means(&receiver.call, &heard->pps, &heard->break_percent);
    if (heard->pulses)
        heard->mean_break = receiver.call.all_breaks / (ps_t)heard->pulses;
    heard->within_limits = judge(heard);
}

static const struct loop *first_loop(const struct sim *sim)
{
    const struct coupling *coupling = first_with_line(kernel_analog(sim));
    return coupling ? &coupling->loops[0] : NULL;
}

void phone_listen(const struct sim *sim, const struct phone_limits *limits,
                  struct phone_hearing *heard)
{
    listen_to(first_loop(sim), kernel_now(sim), false, limits, heard);
}

void phone_listen_so_far(const struct sim *sim, ps_t now, const struct phone_limits *limits,
                         struct phone_hearing *heard)
{
    listen_to(first_loop(sim), ps_max(now, kernel_now(sim)), true, limits, heard);
}

void phone_hear_edges(ps_t *edges, size_t count, const struct phone_limits *limits,
                      struct phone_hearing *heard)
{
    struct loop loop = {.edges = edges, .edge_count = count, .closed = count % 2 == 1};
    listen_to(&loop, count ? edges[count - 1] : 0, false, limits, heard);
}

void phone_hearing_finish(struct phone_hearing *heard)
{
    free(heard->events);
    free(heard->digits);
    *heard = (struct phone_hearing){0};
}
