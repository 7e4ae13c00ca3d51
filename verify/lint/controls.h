/* The inputs that make a chip act: what clocks, opens, sets, clears, writes or enables it. */
#ifndef SIDEPORT_VERIFY_LINT_CONTROLS_H
#define SIDEPORT_VERIFY_LINT_CONTROLS_H

#include "verify/lint/equations.h"

enum control_kind {
    CONTROL_CLOCK,
    CONTROL_LOAD,
    CONTROL_SET,
    CONTROL_CLEAR,
    CONTROL_WRITE,
    CONTROL_ENABLE, /* of three-state outputs */
};

/* Bits or outputs of a chip that share one control have one entry. */
struct control {
    enum control_kind kind;
    uint32_t component;
    uint64_t signals;  /* the chip's, that it depends on */
    bdd_t active;      /* a clock acts as this rises */
    bdd_t heeded;      /* no clear overrides it, and no clock enable holds it off */
    bdd_t enabled;     /* of a clock: no clock enable holds it off */
    bool free_running; /* the storage is clocked between bus cycles too */
    bool drives_data;  /* an enable whose outputs are on the bus's data lines */
};

/* Gives the equations their `controls`. */
void find_controls(struct equations *equations);

/* The signals of a chip that have a way to something outside it. */
uint64_t chip_used_signals(const struct netlist *netlist, uint32_t component);

/* When the memory's word reaches the bus's data lines, be it through buffers. */
bdd_t memory_answers(struct equations *equations, uint32_t component);

#endif
