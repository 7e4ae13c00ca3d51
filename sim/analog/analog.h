/*
 * Voltages, currents and contacts of a running simulation.
 *
 * The nets that touch a diode, transistor, coil, contact, telephone line or signal capacitor form
 * islands, which are solved as circuits. Readings are for the simulation's present time, so with a
 * computer call computer_finish first. Looking never changes a result.
 */
#ifndef SIDEPORT_SIM_ANALOG_ANALOG_H
#define SIDEPORT_SIM_ANALOG_ANALOG_H

#include "sim/sim.h"

/* A crossing this soon after an edge is put down to that edge, so fast loops are seen as loops. */
#define ANALOG_CAUSE_WINDOW PS_PER_US

enum quantity {
    QUANTITY_VOLTS,  /* of a net, against ground */
    QUANTITY_AMPS,   /* into a component's pin 1, anode, collector or coil; a line's loop current */
    QUANTITY_CLOSED, /* 1 while a relay's normally open contact is closed, else 0 */
};

struct gauge {
    enum quantity quantity;
    uint32_t index; /* of the net, or of the component */
};

/* Whether the net or component is in an island, and has that quantity. */
bool analog_has(const struct sim *sim, struct gauge gauge);
/* False if it has not, or if its island could not be solved, of which there is then a finding. */
bool analog_read(const struct sim *sim, struct gauge gauge, double *value);

/* Whether the net is in an island that has a relay. */
bool analog_near_relay(const struct sim *sim, uint32_t net);

/*
 * What a 10 megohm meter to ground would settle at, on any net. Where logic drives a net outside
 * the islands, that is its typical voltage. False if it is unknown.
 */
bool analog_meter(const struct sim *sim, uint32_t net, double *volts);
/*
 * The voltage that a plan expects, and that `wave` reports. A net that floats is read as that meter
 * would, since leakage alone could hold it anywhere. False if it is unknown.
 */
bool analog_volts(const struct sim *sim, uint32_t net, double *volts);
/* Whether discrete parts decide the meter's reading now, and not the typical levels of logic. */
bool analog_meter_solves(const struct sim *sim, uint32_t net);

struct analog_watch {
    struct gauge gauge; /* one that analog_has */
    /* Called in time order, at the solver's own steps; between them the value moves smoothly. */
    void (*changed)(void *context, size_t id, ps_t time, double value);
    void *context;
    size_t id;
    bool for_trace; /* reports only while tracing is on */
};

/* A watch keeps no cycle from being quiet. */
void analog_watch(struct sim *sim, const struct analog_watch *watch);

/*
 * If an island has been slowing the run, a sentence that names its parts and says why, for the
 * caller to free. Otherwise NULL.
 */
char *analog_explain_slowness(const struct sim *sim);

/*
 * For the very end of a run whose Z80 has halted: if a relay is still moving, lets time pass with
 * the bus as it is, until the exchange has heard the outcome. Tracing ends, and a computer cannot
 * run on afterwards.
 */
void analog_let_relays_rest(struct sim *sim);

#endif
