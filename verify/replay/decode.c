/*
 * Bus cycles, read off the levels of the bus lines.
 *
 * A cycle is one pulse of a strobe. Its kind and address are taken in the middle of the pulse, and
 * its data at the last sample. One that the capture's end cuts off is left out. What the processor
 * never does, such as to read and write at once, is junk.
 */
#include "verify/replay/loaded.h"

/* A write strobe is half as long as a read strobe, and ringing is far shorter than either. */
#define RUNT_FRACTION 5
#define WIDTHS_SAMPLED 4096

/* The strobe is active from `first` until `end`. */
static struct captured_cycle read_cycle(const struct protocol *protocol,
                                        const struct bus_step *first, const struct bus_step *end)
{
    const struct bus_step *middle = first;
    bool junk = false;
    for (const struct bus_step *step = first; step < end; step++) {
        junk |= protocol->is_junk(step->lines);
        if (step->time - first->time < end->time - step->time)
            middle = step;
    }
    const struct bus_roles *bus = protocol->bus;
    struct levels last = end[-1].lines;
    return (struct captured_cycle){
        .from = first->time,
        .to = end->time,
        .address = (uint16_t)(levels_high(middle->lines) & bus->address),
        .address_unknown = (uint16_t)(middle->lines.unknown & bus->address),
        .data = bus_byte(bus, levels_high(last)),
        .data_unknown = bus_byte(bus, last.unknown),
        .kind = junk ? CYCLE_IDLE : protocol->kind_of(middle->lines),
    };
}

static int compare_times(const void *a, const void *b)
{
    ps_t left = *(const ps_t *)a;
    ps_t right = *(const ps_t *)b;
    return (left > right) - (left < right);
}

static ps_t median_width(const struct captured_cycles *cycles)
{
    ps_t widths[WIDTHS_SAMPLED] = {0};
    size_t count = 0;
    for (size_t i = 0; i < cycles->count; i += cycles->count / WIDTHS_SAMPLED + 1) {
        if (cycles->items[i].kind != CYCLE_IDLE)
            widths[count++] = cycles->items[i].to - cycles->items[i].from;
    }
    qsort(widths, count, sizeof *widths, compare_times);
    return widths[count ? (count - 1) / 2 : 0];
}

static void drop_junk(struct captured_cycles *cycles, ps_t start)
{
    ps_t shortest = median_width(cycles) / RUNT_FRACTION;
    size_t kept = 0;
    bool follows_junk = false;
    for (size_t i = 0; i < cycles->count; i++) {
        struct captured_cycle cycle = cycles->items[i];
        bool is_runt = cycle.to - cycle.from < shortest;
        if (is_runt || cycle.kind == CYCLE_IDLE) {
            cycles->junk_pulses += !(is_runt && cycle.from == start);
            follows_junk |= !is_runt;
            continue;
        }
        cycle.follows_junk = follows_junk;
        follows_junk = false;
        cycles->of_kind[cycle.kind]++;
        cycles->items[kept++] = cycle;
    }
    cycles->count = kept;
}

/* The lines that come with a strobe do not begin again while it lasts. */
static bool begins_again(const struct bus_roles *bus, const struct bus_step *first,
                         const struct bus_step *step, uint64_t *been_low)
{
    if (step == first + 1)
        *been_low = 0;
    *been_low |= levels_low(step[-1].lines);
    return *been_low & levels_high(step[-1].lines) & levels_low(step->lines) & bus->strobes &
           ~(bus->read | bus->write | bus->refresh);
}

struct captured_cycles decode_cycles(const struct protocol *protocol, const struct bus_step *steps,
                                     size_t count)
{
    struct captured_cycles cycles = {.protocol = protocol};
    const struct bus_step *first = steps;
    uint64_t been_low = 0;
    for (const struct bus_step *step = steps + 1; step < steps + count; step++) {
        uint64_t before = protocol->strobe_of(step[-1].lines);
        uint64_t strobe = protocol->strobe_of(step->lines);
        bool restarts =
            begins_again(protocol->bus, first, step, &been_low) && strobe && strobe == before;
        /* A junk state is part of the pulse that it touches, and spoils it. */
        bool runs_on = strobe && before &&
                       (protocol->is_junk(step->lines) || protocol->is_junk(step[-1].lines));
        if (!restarts && (strobe == before || runs_on))
            continue;
        if (before) {
            struct captured_cycle cycle = read_cycle(protocol, first, step);
            cycle.kind = restarts ? CYCLE_IDLE : cycle.kind;
            *ARRAY_PUSH(cycles.items, cycles.count) = cycle;
        }
        first = step;
    }
    drop_junk(&cycles, steps->time);
    return cycles;
}
