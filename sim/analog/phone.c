
#include "sim/analog/coupling.h"

#include <math.h>
#include <stdio.h>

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
    ps_t last_digit_end; /* PS_NEVER before a call's first */
    struct phone_range break_seconds;
};

static void widen(struct phone_range *range, double value, bool first)
{
    range->least = first ? value : fmin(range->least, value);
    range->most = first ? value : fmax(range->most, value);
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
    struct phone_hearing *heard = receiver->heard;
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
        heard->shortest_gap =
            heard->shortest_gap ? ps_min(heard->shortest_gap, event->gap) : event->gap;
    }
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
    struct phone_hearing *heard = receiver->heard;
    if (start - receiver->break_end >= DIGIT_TIMEOUT)
        end_digit(receiver);
    ps_t last_break = receiver->break_end - receiver->break_start;
    ps_t period = receiver->digit.pulses ? start - receiver->break_start : 0;
    if (period) {
        widen(&heard->pps_seen, 1 / ps_to_seconds(period), !receiver->call.periods);
        widen(&heard->break_seen, 100 * (double)last_break / (double)period,
              !receiver->call.periods);
    } else {
        receiver->digit_start = start;
    }
    widen(&receiver->break_seconds, ps_to_seconds(end - start), !receiver->call.pulses);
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

static void hear_loop(struct receiver *receiver, const struct loop *loop, ps_t now)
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
    receiver->heard->off_hook = count % 2 == 1;
    if (count && !receiver->heard->off_hook)
        hear_break(receiver, before, now, false);
    end_digit(receiver);
}

static bool check_range(struct phone_hearing *heard, struct phone_range seen,
                        struct phone_range allowed, const char *what, const char *unit)
{
    bool low = seen.least < allowed.least;
    if (!low && seen.most <= allowed.most)
        return true;
    snprintf(heard->problem, sizeof heard->problem,
             "%s is %s %s, outside the %s limits of %s to %s", what,
             format_fixed(low ? seen.least : seen.most, 2).text, unit, heard->limits->title,
             format_value(allowed.least, "").text, format_value(allowed.most, "").text);
    return false;
}

static bool judge(const struct receiver *receiver)
{
    struct phone_hearing *heard = receiver->heard;
    const struct phone_limits *limits = heard->limits;
    if (heard->rate_measured &&
        (!check_range(heard, heard->pps_seen, limits->pps, "the rate", "pulses a second") ||
         !check_range(heard, heard->break_seen, limits->break_percent, "the break", "%")))
        return false;
    /* A digit's last break has no period, but must suit some rate that is allowed. */
    struct phone_range seen_ms = {1000 * receiver->break_seconds.least,
                                  1000 * receiver->break_seconds.most};
    struct phone_range allowed_ms = {floor(10 * limits->break_percent.least / limits->pps.most),
                                     ceil(10 * limits->break_percent.most / limits->pps.least)};
    if (!check_range(heard, seen_ms, allowed_ms, "a break", "ms"))
        return false;
    if (!heard->shortest_gap || heard->shortest_gap >= limits->least_gap)
        return true;
    snprintf(heard->problem, sizeof heard->problem,
             "a gap between digits is %s, under the %s minimum of %s",
             format_duration(heard->shortest_gap).text, limits->title,
             format_duration(limits->least_gap).text);
    return false;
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

static struct weak_relay find_weak_relay(const struct sim *sim, const struct island *island)
{
    const struct circuit *circuit = island->circuit;
    for (size_t i = 0; i < circuit->relay_count && !island->fault; i++) {
        const struct relay *relay = &circuit->relays[i];
        struct weak_relay weak = {sim_netlist(sim)->components[relay->component].ref,
                                  island->armatures[i].peak_amps,
                                  circuit->triggers[relay->trigger].rises_at};
        if (weak.peak_amps < weak.needed_amps)
            return weak;
    }
    return (struct weak_relay){0};
}

void phone_listen(const struct sim *sim, const struct phone_limits *limits,
                  struct phone_hearing *heard)
{
    const struct coupling *coupling = first_with_line(kernel_analog(sim));
    const struct loop *loop = coupling ? &coupling->loops[0] : NULL;
    *heard = (struct phone_hearing){.has_line = loop != NULL,
                                    .limits = limits ? limits : &all_limits[0]};
    struct receiver receiver = {.heard = heard, .last_digit_end = PS_NEVER};
    if (loop) {
        hear_loop(&receiver, loop, kernel_now(sim));
        heard->weak_relay = find_weak_relay(sim, &coupling->island);
    }
    heard->digits = strbuf_take(&receiver.digits);
    heard->pulses = receiver.call.pulses;
    heard->rate_measured = receiver.call.periods > 0;
    if (heard->rate_measured)
        take_means(&receiver.call, &heard->pps, &heard->break_percent);
    if (heard->pulses)
        heard->mean_break = receiver.call.all_breaks / (ps_t)heard->pulses;
    heard->within_limits = !heard->pulses || judge(&receiver);
}

void phone_hearing_finish(struct phone_hearing *heard)
{
    free(heard->events);
    free(heard->digits);
    *heard = (struct phone_hearing){0};
}
