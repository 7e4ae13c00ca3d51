/* How far a comparison can be trusted, in words. */
#include "verify/replay/loaded.h"

#include <stdlib.h>

enum {
    NETS_NAMED = 12,
};

const char *replay_remark(const struct netlist *netlist, const struct replay_signal *signal)
{
    struct netlist_point point;
    struct diag unused;
    if (signal->compared)
        return signal->changes || signal->mismatches ? "" : "seen at one level only";
    if (netlist_find_point(netlist, signal->name, &point, &unused)) {
        if (net_is_analog(netlist, point.net))
            return "not compared: an analog net";
        if (net_is_outside_input(netlist, point.net))
            return "not compared: driven from outside the netlist";
    }
    return "not compared: never known for long enough";
}

static void assume_lines(struct sentences *out, const struct bus_roles *bus, uint64_t lines,
                         const char *how)
{
    char *names = bus_lines_text(bus, lines);
    if (lines)
        sentences_add(out, "Not captured, and %s: %s.", how, names);
    free(names);
}

static void assume_inputs(struct sentences *out, const struct netlist *netlist)
{
    struct name_list inputs = {.most = NETS_NAMED};
    for (uint32_t net = 0; net < netlist->net_count; net++) {
        if (net_is_outside_input(netlist, net))
            name_list_add(&inputs, netlist->nets[net].name);
    }
    char *names = name_list_take(&inputs);
    if (inputs.count)
        sentences_add(out,
                      "Oscillators are unknown, and so are inputs from outside the netlist unless "
                      "captured: %s.",
                      names);
    free(names);
}

void replay_assumptions(struct sentences *out, const struct replay *replay,
                        const struct netlist *netlist)
{
    const struct bus_roles *bus = netlist->bus;
    uint64_t missing = netlist_lines_used(netlist) & ~replay->captured;
    struct levels assumed = replay->assumed;
    sentences_add(out,
                  "The lines were probed at the card's connector. Storage starts unknown, and "
                  "unknown matches anything. An edge may come from %s before its typical time to "
                  "as long after its latest. Setup, hold and pulse widths are not judged.",
                  format_duration(replay->slack).text);
    assume_lines(out, bus, missing & assumed.unknown & ~replay->inactive & ~replay->copied,
                 "unknown");
    assume_lines(out, bus, missing & replay->inactive, "taken as inactive");
    assume_lines(out, bus, missing & replay->copied, "made as the host makes them");
    assume_lines(out, bus, missing & levels_low(assumed), "given as 0");
    assume_lines(out, bus, missing & levels_high(assumed), "given as 1");
    assume_inputs(out, netlist);
}

/* The lines that keep the level with which the capture begins. */
static uint64_t still_lines(const struct replay *replay)
{
    uint64_t moved = 0;
    for (size_t i = 1; i < replay->step_count; i++)
        moved |= levels_differ(replay->steps->lines, replay->steps[i].lines);
    return ~(moved | replay->steps->lines.unknown);
}

/* Those of `others` that follow `line`. Two probes on one wire may switch a sample apart. */
static uint64_t lines_like(const struct replay *replay, unsigned line, uint64_t others)
{
    uint64_t differed = 0;
    for (size_t i = 0; others && i + 1 < replay->step_count; i++) {
        const struct bus_step *step = &replay->steps[i];
        uint64_t high = levels_high(step->lines);
        uint64_t differ = high & BIT(line) ? ~high : high;
        bool lasts = step[1].time - step->time > replay->capture->period * 3 / 2;
        others &= ~(lasts ? differ : differ & differed);
        differed = differ;
    }
    return others;
}

static void doubt_lines(struct sentences *out, const struct bus_roles *bus, uint64_t lines,
                        const char *what, const char *cause)
{
    char *names = bus_lines_text(bus, lines);
    sentences_add(out,
                  "%s: %s. Unless the program accounts for that, look for %s. The netlist is "
                  "driven from these lines, so it cannot show as a mismatch.",
                  what, names, cause);
    free(names);
}

void replay_doubts(struct sentences *out, const struct replay *replay,
                   const struct netlist *netlist)
{
    const struct protocol *protocol = replay->protocol;
    const struct bus_roles *bus = netlist->bus;
    uint64_t used = netlist_lines_used(netlist) & replay->captured;
    uint64_t busy =
        bus->data |
        (replay->cycles.count >= protocol->refresh_round ? protocol->refresh_counter : 0);
    uint64_t still = still_lines(replay);
    uint64_t stuck = used & still & (busy | framing_strobes(bus));
    if (replay->capture->may_be_shifted)
        sentences_add(
            out,
            "The channels of %s may be shifted, so this says nothing sure of the card. Do "
            "not change the card before you have tried the capture as a .sr file.",
            path_name(replay->capture->path));
    if (stuck)
        doubt_lines(out, bus, stuck, "At one level throughout", "a short or a loose probe");
    for (uint64_t rest = used & ~still & busy; rest;) {
        unsigned line = lowest_bit(rest);
        uint64_t alike = lines_like(replay, line, rest);
        if (alike != BIT(line))
            doubt_lines(out, bus, alike, "Alike throughout", "a bridge");
        rest &= ~alike;
    }
}
