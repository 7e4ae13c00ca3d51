/* What is worth a first look in a recording: which signals, and which moment. */
#include "verify/run/run.h"

#include <string.h>

/* Of a card whose board file suggests no probes. */
#define MOST_NETS_SUGGESTED 6

static bool is_line(const struct signal_desc *desc, uint64_t lines)
{
    return desc->bundled && desc->width == 1 && BIT(desc->first_bit) & lines;
}

static struct change_list edges_of_interest(const struct take *take, size_t signal)
{
    return recording_edges(take->recording, signal, ps_max(take->view.from, take->view.origin),
                           take->view.to);
}

static void suggest_nets(const struct take *take, enum lane_rank *ranks)
{
    size_t count = recording_signal_count(take->recording);
    for (size_t i = 0; i < count; i++) {
        if (ranks[i] && take->subjects[i].point.net != NO_INDEX)
            return;
    }
    /* The last to move are the card's answer, where the first only decode the address. */
    for (unsigned left = MOST_NETS_SUGGESTED; left > 0; left--) {
        size_t best = RECORDING_NO_SIGNAL;
        ps_t latest = PS_LONG_AGO;
        for (size_t i = 0; i < count; i++) {
            const struct signal_desc *desc = recording_signal(take->recording, i);
            struct change_list edges = edges_of_interest(take, i);
            if (!ranks[i] && desc->source == i && desc->kind == SIGNAL_BITS && !desc->bundled &&
                take->subjects[i].is_wire && edges.count && edges.items[0].time > latest) {
                best = i;
                latest = edges.items[0].time;
            }
        }
        if (best != RECORDING_NO_SIGNAL)
            ranks[best] = RANK_MAIN;
    }
}

/* Once a contact moves, the coils and the telephone line matter too. */
static void suggest_relays(const struct take *take, enum lane_rank *ranks)
{
    size_t count = recording_signal_count(take->recording);
    bool moves = false;
    for (size_t i = 0; i < count; i++)
        moves |= take->subjects[i].component != NO_INDEX &&
                 recording_signal(take->recording, i)->kind == SIGNAL_BITS &&
                 recording_changes(take->recording, i).count > 1;
    for (size_t i = 0; moves && i < count; i++) {
        uint32_t part = take->subjects[i].component;
        if (part != NO_INDEX && BIT(take->netlist->components[part].part->kind) &
                                    (BIT(PART_RELAY) | BIT(PART_PHONE_LINE)))
            ranks[i] = RANK_MAIN;
    }
}

/* The strobes of the last cycle matter most, and those of any I/O or write before it. */
static enum lane_rank rank_line(const struct take *take, size_t signal)
{
    const struct signal_desc *desc = recording_signal(take->recording, signal);
    bool moves = recording_edges(take->recording, signal, take->view.from, take->view.to).count;
    if ((moves && is_line(desc, take->bus->selects[SPACE_IO] | take->bus->write)) ||
        (edges_of_interest(take, signal).count && !is_line(desc, take->bus->refresh)))
        return RANK_MAIN;
    return desc->featured ? RANK_SPARE : RANK_NONE;
}

enum lane_rank *take_rank_lanes(const struct take *take)
{
    size_t count = recording_signal_count(take->recording);
    enum lane_rank *ranks = must_alloc(count, sizeof *ranks);
    for (size_t i = 0; i < count; i++) {
        const struct signal_desc *desc = recording_signal(take->recording, i);
        if (strcmp(desc->scope, "bus") == 0 && desc->width == 1)
            ranks[i] = rank_line(take, i);
        else if (desc->featured)
            ranks[i] = RANK_MAIN;
    }
    if (take->subjects) {
        suggest_nets(take, ranks);
        suggest_relays(take, ranks);
    }
    return ranks;
}

/* The middle of the first or the last time that one of these lines is low; else PS_NEVER. */
static ps_t find_strobe(const struct take *take, uint64_t lines, bool last)
{
    ps_t found = PS_NEVER;
    for (size_t i = 0; i < recording_signal_count(take->recording); i++) {
        if (!is_line(recording_signal(take->recording, i), lines))
            continue;
        struct change_list edges = edges_of_interest(take, i);
        for (size_t k = 0; k + 1 < edges.count; k++) {
            ps_t middle = edges.items[k].time + (edges.items[k + 1].time - edges.items[k].time) / 2;
            if (levels_low(edges.items[k].bits) & 1 &&
                (found == PS_NEVER || (last ? middle > found : middle < found)))
                found = middle;
        }
    }
    return found;
}

/* Without the bus: between the first two changes of the first level that changes. */
static ps_t find_pulse(const struct take *take)
{
    for (size_t i = 0; i < recording_signal_count(take->recording); i++) {
        const struct signal_desc *desc = recording_signal(take->recording, i);
        struct change_list edges = edges_of_interest(take, i);
        if (!desc->featured || desc->kind != SIGNAL_BITS || !edges.count)
            continue;
        ps_t end = edges.count > 1 ? edges.items[1].time : take->view.to;
        return edges.items[0].time + (end - edges.items[0].time) / 2;
    }
    return ps_max(take->view.from, take->view.origin);
}

ps_t take_telling_moment(const struct take *take)
{
    if (take->fault != PS_NEVER)
        return take->fault;
    ps_t moment = find_strobe(take, take->bus->selects[SPACE_IO], false);
    if (moment == PS_NEVER)
        moment = find_strobe(take, take->bus->read | take->bus->write, true);
    return moment == PS_NEVER ? find_pulse(take) : moment;
}
