/* What the files that load and play a capture share. */
#ifndef SIDEPORT_VERIFY_REPLAY_LOADED_H
#define SIDEPORT_VERIFY_REPLAY_LOADED_H

#include "verify/replay/replay.h"

/* The lines from this time to the next step's. The last step only marks the end. */
struct bus_step {
    ps_t time;
    struct levels lines;
};

/* The strobes that frame a cycle's data. */
static inline uint64_t framing_strobes(const struct bus_roles *bus)
{
    return bus->selects[SPACE_MEMORY] | bus->selects[SPACE_IO] | bus->read | bus->write;
}

/* Gives the replay its roles, and the lines that are captured or assumed. */
bool map_channels(struct replay *replay, const struct replay_config *config, struct diag *diag);
struct captured_cycles decode_cycles(const struct protocol *protocol, const struct bus_step *steps,
                                     size_t count);

/*
 * Runs until `until`, and returns a track for each of the capture's channels: X wherever there is
 * nothing to compare. Adds to `findings`, which may be NULL, those that sampling cannot cause.
 */
struct track *replay_drive(const struct replay *replay, const struct netlist *netlist,
                           enum corner corner, ps_t until, struct finding_log *findings);

bool pin_is_logic_output(const struct netlist *netlist, struct pin_ref pin);
/* How many of those the net has, and the last of them. */
size_t net_count_outputs(const struct netlist *netlist, const struct net *net,
                         struct pin_ref *last);
/* Whether only discrete parts give the net its voltage, so that no logic level can be expected. */
bool net_is_analog(const struct netlist *netlist, uint32_t net);
/* Whether logic reads the net, and an oscillator, a header or an unknown chip may drive it. */
bool net_is_outside_input(const struct netlist *netlist, uint32_t net);

#endif
