/*
 * Tells the observers of each bus cycle, with what the card did in answer to it.
 *
 * A store or a drive belongs to the cycle whose edge set it off, however late it comes. So a cycle
 * is held back for as long as any change that stems from it is on its way, and the later cycles
 * wait behind it. Free-running storage answers only a cycle that moves one of its selects.
 */
#ifndef SIDEPORT_HOST_BUS_ANSWERS_H
#define SIDEPORT_HOST_BUS_ANSWERS_H

#include "host/bus/bus.h"

#define MAX_OBSERVERS 8
/* With this many cycles waiting, the oldest is told as unfinished. */
#define MAX_HELD_CYCLES 65536

struct held_cycle;
struct select_net;

/* Starts as {0}. */
struct answers {
    struct cycle_observer observers[MAX_OBSERVERS];
    size_t observer_count;
    bool observes_all;             /* one of them wants every cycle */
    const struct lookout *lookout; /* may be NULL */
    bool must_play; /* an unknown chip may make the card store in a cycle that is quiet */

    struct sim *sim;
    struct proof *proof; /* lent after power-on */
    const struct host_desc *host;
    ps_t rest_point;
    uint32_t
        *chip_of; /* by storage, as in `clocked`; CLOCKED_NONE if its being clocked is no answer */
    struct select_net *selects;
    size_t select_count;

    struct held_cycle *held; /* those from `first` on, oldest first */
    size_t first, count, room;
    size_t first_owed;         /* none before this is */
    struct cycle_tag told_tag; /* of the cycle that the observers are hearing of */
};

void answers_observe(struct answers *answers, const struct cycle_observer *observer);
/* After the last observer, and before power-up. It must not move afterwards. */
void answers_start(struct answers *answers, struct sim *sim, const struct host_desc *host);
void answers_finish(struct answers *answers);

static inline bool answers_wanted(const struct answers *answers, enum cycle_kind kind)
{
    return kind >= CYCLE_IN ? answers->observer_count : answers->observes_all;
}

static inline bool answers_held(const struct answers *answers)
{
    return answers->count;
}

/* The next three are for a cycle that is wanted and played. Its strobe falls at `selected`. */
void answers_open(struct answers *answers, const struct bus_cycle *cycle, struct cycle_tag tag,
                  ps_t selected);
/* As the Z80 reads: a chip too slow to have driven anything yet is answering all the same. */
void answers_sample(struct answers *answers);
/* At the rest point after it. */
void answers_close(struct answers *answers, const struct bus_cycle *cycle);
/* For a cycle that is wanted, and was quiet. */
void answers_pass(struct answers *answers, const struct bus_cycle *cycle, struct cycle_tag tag);

/* At a rest point: tells of the cycles that are over, or with `all` of every one. */
void answers_tell(struct answers *answers, bool all);
/* At a rest point: whether an I/O cycle has had no answer yet, but one may be on its way. */
bool answers_owed(struct answers *answers);
/* The start of the first cycle that is held back; PS_NEVER if none is. */
ps_t answers_held_since(const struct answers *answers);

#endif
