/* What a host needs from the kernel beyond sim.h, to run a bus quickly. */
#ifndef SIDEPORT_SIM_KERNEL_LINES_H
#define SIDEPORT_SIM_KERNEL_LINES_H

#include "sim/kernel/deeds.h"

/* Masks of bus lines. The first three are fixed at power-up. */
struct line_state {
    uint64_t live;       /* something on the card, or a watch, can tell when they move */
    uint64_t influenced; /* the card can give them a level other than the host's */
    uint64_t drivable;   /* an output on the card can drive them */
    uint64_t drove;      /* an output on the card has driven them since sim_rearm_lines */
    uint64_t fell;       /* the card has pulled them low; the host clears these */
    struct levels host;  /* what the host is driving */
    struct levels wires;
    deed_fn *deed_heard; /* the host sets this for as long as it wants to know */
    void *deed_context;
};

enum line_step_kind {
    PLAY_PAUSE,   /* for the host to do something of its own */
    PLAY_NAME,    /* only while tracing is on: reports `name` */
    PLAY_DRIVE,   /* lines take the levels of a source */
    PLAY_RELEASE, /* they are let go */
    PLAY_EDGE,    /* a drive of lines that are not live and not shared, to a constant source */
};

struct line_step {
    ps_t at;
    uint64_t rising_lines;  /* those that move if the source has them at 1 */
    uint64_t falling_lines; /* and at 0: a buffer's two delays differ */
    const char *name;
    uint8_t kind;
    uint8_t source;
    uint8_t action; /* the host's own */
};

/* Takes steps, each `at` after `base`, up to the first pause, and returns that. */
const struct line_step *sim_play(struct sim *sim, const struct line_step *step, ps_t base,
                                 const struct levels *sources);

/* Runs all that is due before `time`. Returns that, or the present if it is later. */
ps_t sim_run_up_to(struct sim *sim, ps_t time);

/* Stays at one address. */
struct line_state *sim_line_state(struct sim *sim);
/* Restarts `drove` from the lines that the card is driving now. */
void sim_rearm_lines(struct sim *sim);
/* The lines that outputs on the card are to drive once their pending changes are made. */
uint64_t sim_lines_aimed_at(const struct sim *sim);
/* Whether an output on the card, or a bridge to another line, can move one of these lines. */
bool sim_can_move_lines(const struct sim *sim, uint64_t lines);
/* When the wire of a live line last changed, or will if a change is on its way. */
ps_t sim_line_settles(const struct sim *sim, enum bus_line line);
/* Adds the line's connector pin to a finding, and with `drivers` the card's outputs on it. */
void sim_line_site(const struct sim *sim, enum bus_line line, bool drivers,
                   struct finding_site *site);
/* Whether an oscillator, an island or a fading charge is yet to do something to the card. */
bool sim_timer_running(const struct sim *sim);
/* The lines that a sink is hearing of, and so must move in every cycle. */
uint64_t sim_traced_lines(const struct sim *sim);

/* Of the stored bits, the outputs that are part of the state, and what is watched. */
uint64_t sim_state_hash(const struct sim *sim);
/*
 * Until when the card will do nothing by itself that the host could notice. It is the present while
 * events are pending, a hold time is running or a net of its own holds charge.
 */
ps_t sim_quiet_until(const struct sim *sim);

#endif
