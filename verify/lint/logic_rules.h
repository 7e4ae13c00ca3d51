/* The rules that ask the card's equations, and the words that they share. */
#ifndef SIDEPORT_VERIFY_LINT_LOGIC_RULES_H
#define SIDEPORT_VERIFY_LINT_LOGIC_RULES_H

#include "verify/lint/controls.h"
#include "verify/lint/linter.h"

void lint_dead_decodes(struct linter *linter, struct equations *equations);
void lint_inverted_selects(struct linter *linter, struct equations *equations);
void lint_refresh(struct linter *linter, struct equations *equations);
/* These three need find_start_state(). */
void lint_stuck_storage(struct linter *linter, struct equations *equations);
void lint_boot_memory(struct linter *linter, struct equations *equations);
void lint_open_three_states(struct linter *linter, struct equations *equations);

/* Sets `start` in each variable of a bit, a word or a loop. */
void find_start_state(struct equations *equations);
/* The function in that state, with these strobes low at this address. */
bdd_t equation_at_start(struct equations *equations, bdd_t function, uint64_t strobes,
                        uint16_t address);

/* Adds the pins among a chip's signals, and behind its nodes. The first gives the site its net. */
void site_add_signals(struct finding_site *site, const struct netlist *netlist, uint32_t component,
                      uint64_t signals);
/* Adds a control's pins; with a register's clock, its clock enables too. */
void site_add_control(struct finding_site *site, const struct netlist *netlist,
                      const struct control *control);
/* Adds the outputs on a net of the card's own. */
void site_add_drivers(struct finding_site *site, const struct netlist *netlist, uint32_t index);
struct finding_site drivers_of(const struct netlist *netlist, uint32_t net);
/* "/WRITE (U4.11) and U4.12": the pins that are on no supply, or else all. Lasts as the result. */
const char *lint_signals(struct linter *linter, const struct finding_site *site);

#endif
