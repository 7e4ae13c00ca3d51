/* How far a comparison can be trusted, in words. */
#include "base/name_list.h"
#include "base/units.h"
#include "verify/replay/loaded.h"
#include "verify/replay/nets.h"

#include <stdlib.h>

enum {
    NETS_NAMED = 12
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

/* The lines that reach more of the card than its connector. */
static uint64_t lines_used(const struct netlist *netlist)
{
    uint64_t lines = 0;
    for (const struct net *net = netlist->nets; net < netlist->nets + netlist->net_count; net++) {
        for (size_t i = 0; i < net->pin_count; i++)
            lines |= netlist_pin(netlist, net->pins[i])->role == PIN_BUS ? 0 : net->lines;
    }
    return lines;
}

static void assume_lines(struct sentences *out, uint64_t lines, const char *how)
{
    char *names = bus_lines_text(lines);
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
    uint64_t missing = lines_used(netlist) & ~replay->map.captured;
    struct levels assumed = replay->map.assumed;
    sentences_add(out,
                  "The lines were probed at the card's connector. Storage starts unknown, and "
                  "unknown matches anything. An edge may come from %s before its typical time to "
                  "as long after its latest. Setup, hold and pulse widths are not judged.",
                  format_duration(replay->slack).text);
    assume_lines(out, missing & assumed.unknown & ~replay->inactive & ~replay->copied, "unknown");
    assume_lines(out, missing & replay->inactive, "taken as inactive");
    assume_lines(out, missing & replay->copied, "made as the host makes them");
    assume_lines(out, missing & levels_low(assumed), "given as 0");
    assume_lines(out, missing & levels_high(assumed), "given as 1");
    assume_inputs(out, netlist);
}
