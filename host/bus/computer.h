/*
 * A Z80, a machine and a card on one bus: what every command that runs code works with.
 *
 *     computer = computer_create(&config, diag);
 *     sim_watch(computer_sim(computer), ...);      probes, traces and observers come first
 *     computer_power_on(computer);                 the reset; registers may be set after it
 *     stop = computer_run(computer, until);        or computer_step, or computer_cycle
 *     computer_finish(computer);                   before reading findings or levels
 *
 * Time 0 is the rising clock edge that starts the first fetch; the reset lies before it.
 */
#ifndef SIDEPORT_HOST_BUS_COMPUTER_H
#define SIDEPORT_HOST_BUS_COMPUTER_H

#include "host/bus/cycle.h"
#include "sim/sim.h"

#include <stdatomic.h>

/* What the Z80 reads from a data line that nothing drives. */
enum floating_read {
    FLOATING_FF,
    FLOATING_00,
    FLOATING_HOLD, /* the last byte on its bus */
};

struct computer_config {
    const struct netlist *netlist; /* must outlive the computer */
    struct machine_config machine;
    struct sim_options sim;
    enum floating_read floating;
    bool no_skip;                   /* move the pins in quiet cycles too */
    const atomic_bool *interrupted; /* a run stops soon after this is set; may be NULL */
};

enum stop {
    STOP_TIME,
    STOP_HALT, /* a HALT that no interrupt can end */
    STOP_EXIT,
    STOP_TEXT, /* for a caller that runs in slices and finds the text that it waits for */
    STOP_INTERRUPTED,
};

/* "time", "halt", "exit", "text" or "interrupted". */
const char *stop_name(enum stop stop);

struct computer;

/* Fails for a board without a bus connector. */
struct computer *computer_create(const struct computer_config *config, struct diag *diag);
void computer_destroy(struct computer *computer);

struct sim *computer_sim(const struct computer *computer);
struct machine *computer_machine(const struct computer *computer);
const struct host_desc *computer_host(const struct computer *computer);
struct z80_registers *computer_registers(struct computer *computer);

struct cycle_observer {
    /*
     * Called in the order of the cycles, once the last effects of each have shown. That is mostly a
     * moment into the next cycle, and at the latest in computer_finish.
     */
    void (*seen)(void *context, const struct bus_cycle *cycle);
    void *context;
    bool all; /* every bus cycle, which is slow; otherwise only IN, OUT and acknowledge */
};

void computer_observe(struct computer *computer, const struct cycle_observer *observer);
/* Nothing that an observer or a watch is yet to hear of lies before this. */
ps_t computer_observed_until(const struct computer *computer);
/* Whether an observed cycle has had no answer from the card, but one may be on its way. */
bool computer_owes_answer(struct computer *computer);

void computer_power_on(struct computer *computer);

/* Runs to the first instruction boundary at or after `until`, which may be PS_NEVER. */
enum stop computer_run(struct computer *computer, ps_t until);
/* When a run's time is up: runs a few instructions more, if the card owes an answer. */
void computer_run_out(struct computer *computer);
/* Runs one instruction (one pass of a repeating one), interrupt response or halted fetch. */
void computer_step(struct computer *computer);
/* Runs one bus cycle without the Z80, always moving the pins, and then one idle clock. */
struct bus_cycle computer_cycle(struct computer *computer, enum cycle_kind kind, uint16_t address,
                                uint8_t data);
/*
 * The same with no idle clock, for cycles back to back. The cycle's last edges come during the next
 * one, so `card_drove` is not filled.
 */
struct bus_cycle computer_burst_cycle(struct computer *computer, struct z80_cycle request);

/* A cycle of another emulator's processor, whose memory and devices take the place of ours. */
struct guest_cycle {
    struct z80_cycle request; /* with the guest's own answer as its data; or of the kind idle */
    uint64_t clock;           /* the bus rests until then */
    bool answered;
    /* What came of it. */
    uint8_t data, card_drove;
    uint64_t waits;
    bool interrupt, nmi, reset;
};

/* In place of computer_run, from power-on. It is skipped if it is quiet. */
void computer_guest_cycle(struct computer *computer, struct guest_cycle *guest);
/* Lets time pass with the bus at rest. */
void computer_idle(struct computer *computer, uint64_t clocks);

/* Brings every net up to the present, and changes nothing of what the run will report. */
void computer_catch_up(struct computer *computer);
/* The same, but tells of all that is still open, and sorts the findings. The run can be resumed. */
void computer_finish(struct computer *computer);

/*
 * Both count from the first fetch. The clocks end with a final HALT's first fetch; the time goes on
 * for as long as a card that could have ended it, or that owed an answer, was watched.
 */
uint64_t computer_clocks(const struct computer *computer);
ps_t computer_time(const struct computer *computer);
/* How many bus cycles have moved the pins. The rest were quiet. */
uint64_t computer_simulated_cycles(const struct computer *computer);
/* The card has held /WAIT or /BUSRQ for so long that the run was given up, with a finding. */
bool computer_stalled(const struct computer *computer);

/* The cycle now on the pins, for a watch to ask; decode it with bus_cycle_locate. */
struct cycle_tag computer_tag(const struct computer *computer);
ps_t computer_cycle_start(const struct computer *computer);
/* Whether the last step ran the instruction at `pc`, and was no halted fetch or interrupt. */
bool computer_just_ran(const struct computer *computer, uint16_t pc);

/*
 * What the Z80 is doing, for a waveform: told at the rising clock edge, before its effects, that
 * starts a machine cycle or an idle clock. A cycle's later T-states are named steps: see sim_trace.
 */
struct t_state {
    const char *name;               /* "T1", "Tw"... */
    const struct bus_cycle *begins; /* the machine cycle that starts here, or NULL */
    bool new_instruction;           /* it may be: a prefix makes two such cycles */
};

typedef void t_state_fn(void *context, ps_t time, const struct t_state *state);

/*
 * Turns the simulation's tracing on or off, between runs. While it is on, a `mark` that is not
 * NULL hears of those T-states, and no cycle is skipped.
 */
void computer_set_tracing(struct computer *computer, bool on, t_state_fn *mark, void *context);
/* The instruction of a cycle, from memory as it is now. */
struct cycle_tag computer_tag_of(const struct computer *computer, const struct bus_cycle *cycle);
/* From within an observer: the instruction of its cycle, even if that has switched itself out. */
struct location locate_observed(const struct computer *computer);

#endif
