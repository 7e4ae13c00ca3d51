/* The options of every command that simulates. */
#ifndef SIDEPORT_API_CALL_SIMULATION_H
#define SIDEPORT_API_CALL_SIMULATION_H

#include "api/call/card.h"
#include "api/call/context.h"
#include "host/bus/computer.h"
#include "report/core/assumptions.h"

/* --power-up, --seed, --floating, --charge-hold and --no-skip. */
extern const struct option_group simulation_options;
/* --reg and --rom-dir, for commands that run the user's own code. */
extern const struct option_group code_options;
/* --engine, for those that simulate one netlist on a host. */
extern const struct option_group engine_options;

/* Fills all of `config` but the program, once the card is open. */
bool simulation_configure(struct computer_config *config, struct call *call);

/* Applies each --reg. */
bool simulation_set_registers(struct z80_registers *registers, struct call *call);

#endif
