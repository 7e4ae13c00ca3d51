/* What a host needs from the kernel beyond sim.h, to run a bus quickly. */
#ifndef SIDEPORT_SIM_PORT_H
#define SIDEPORT_SIM_PORT_H

#include "sim/sim.h"

/* Masks of bus lines. The first three are fixed at power-up. */
struct sim_port {
    uint64_t live;       /* something on the card, or a watch, can tell when they move */
    uint64_t influenced; /* the card can give them a level other than the host's */
    uint64_t drivable;   /* an output on the card can drive them */
    uint64_t drove;      /* an output on the card has driven them since sim_port_rearm */
    uint64_t fell;       /* the card has pulled them low; the host clears these */
    struct levels host;  /* what the host is driving */
    struct levels wires;
};

/* Stays at one address. */
struct sim_port *sim_port(struct sim *sim);
/* Restarts `drove` from the lines that the card is driving now. */
void sim_port_rearm(struct sim *sim);
/* The lines that outputs on the card are to drive once their pending changes are made. */
uint64_t sim_port_aims_at(const struct sim *sim);
/* When the wire of a live line last changed, or will if a change is on its way. */
ps_t sim_line_settles(const struct sim *sim, enum bus_line line);
/* Adds the line's connector pin to a finding, and with `drivers` the card's outputs on it. */
void sim_line_site(const struct sim *sim, enum bus_line line, bool drivers,
                   struct finding_site *site);
/* Whether an oscillator, an island or a fading charge is yet to do something to the card. */
bool sim_timer_running(const struct sim *sim);
/* The lines that a sink is hearing of, and so must move in every cycle. */
uint64_t sim_traced_lines(const struct sim *sim);

#endif
