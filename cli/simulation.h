/* The options of every command that simulates, and the statement of what a result rests on. */
#ifndef SIDEPORT_CLI_SIMULATION_H
#define SIDEPORT_CLI_SIMULATION_H

#include "cli/card.h"
#include "host/computer.h"

/* --power-up, --seed, --floating, --charge-hold and --no-skip. */
extern const struct option_group simulation_options;
/* --reg and --rom-dir, for commands that run the user's own code. */
extern const struct option_group code_options;

/* Fills all of `config` but the program. */
bool simulation_configure(struct computer_config *config, struct call *call,
                          const struct card *card);

/* Applies each --reg. */
bool simulation_set_registers(struct z80_registers *registers, struct call *call);

/* From now on Ctrl-C or SIGTERM only sets the flag returned. Another, 2 s later, ends us. */
const volatile sig_atomic_t *catch_interrupt(void);

/* Adds all that is assumed to the result as "assumptions", and prints it: the host's if asked. */
void report_assumptions(struct call *call, const struct computer_config *config, bool print_host);

#endif
