/*
 * The proof that a machine cycle is quiet: that with the card in its present state, moving the
 * pins would change no storage, loop, island, watch or finding, and move no input of the host's.
 *
 * The netlist is evaluated with a fifth value, "varying", and with time: after a line moves, every
 * node that it can affect varies until the longest delay has passed. Storage and the stateful
 * drivers are held at their present levels, and the proof fails if anything could move them.
 *
 *     quiet = proof_begin(proof, resting) && proof_move(...) && ... && proof_end(proof, time);
 *
 * A proof starts and ends in the same state of rest, so quiet cycles can follow one another in any
 * order, and with any number of waits. It holds for as long as `sim_state_hash` keeps its value.
 */
#ifndef SIDEPORT_SIM_PROOF_QUIET_H
#define SIDEPORT_SIM_PROOF_QUIET_H

#include "sim/sim.h"

struct proof;

/* After sim_power_up. */
struct proof *proof_create(struct sim *sim);
void proof_destroy(struct proof *proof);

/* The lines that a proof can depend on. Knowing others is of no help. */
uint64_t proof_decoded_lines(const struct proof *proof);
/* For how long after the lines last moved their history can still show on the card. */
ps_t proof_memory(const struct proof *proof);

/* The state of rest: these lines vary, and the others are as the host drives them now. */
bool proof_begin(struct proof *proof, uint64_t varying);
/* The lines of `mask` move: those in `varying` to anything, the others to `levels`. */
bool proof_move(struct proof *proof, ps_t time, uint64_t mask, struct levels levels,
                uint64_t varying);
/* Whether all is at rest again by then. */
bool proof_end(const struct proof *proof, ps_t time);
/* Whether each pending event is of an output that varies in that state of rest, to no effect. */
bool proof_events_are_idle(struct proof *proof, uint64_t varying);

#endif
