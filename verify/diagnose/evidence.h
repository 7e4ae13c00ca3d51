/* What can be asked of a real card, and what its owner saw. docs/diagnose.md gives the spellings.
 */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_EVIDENCE_H
#define SIDEPORT_VERIFY_DIAGNOSE_EVIDENCE_H

#include "verify/common/byte_set.h"
#include "verify/plan/check.h"
#include "verify/replay/replay.h"
#include "verify/selftest/selftest.h"

/* In rising order of the trouble that they give the owner. */
enum inspection_kind {
    INSPECTION_FITTED,
    INSPECTION_CONTINUITY,
    INSPECTION_RELAY,
    INSPECTION_METER,
    INSPECTION_SELFTEST,
    INSPECTION_CHECK,
    INSPECTION_PORTS,
    INSPECTION_CAPTURE,
};

#define STATE_MAX_WRITES 8

/* A reset, and then these bytes written to one port, each followed by a rest. */
struct card_state {
    uint8_t port, count;
    uint8_t bytes[STATE_MAX_WRITES];
};

struct inspection {
    enum inspection_kind kind;
    const char *name; /* as it stands before the = sign: "presence", "U4.9@1E:81" */
    const char
        *subjects[2]; /* pins, nets or a part; a self-test's result, or NULL for its screen */
    size_t check;
    struct card_state state;
    bool is_untraced;   /* the part may be on a real card whose netlist lacks it */
    bool writes, reads; /* which accesses count as an answer at a port */
    const struct replay *replay;
};

struct observation {
    struct inspection inspection;
    const char *answer; /* as it stands after the = sign */
    bool yes;           /* for an inspection with two answers: it is the first */
    double volts;
    struct byte_set tried, answering; /* ports */
};

/* All that it points to must outlive the diagnosis. */
struct clinic {
    const struct rig *rig;           /* its checks are those that may be proposed next */
    const struct selftest *selftest; /* NULL without one */
};

/* Reads "NAME=VALUE", and makes sure that it can be simulated. Its texts go into the arena. */
bool observation_parse(const struct clinic *clinic, const char *text,
                       struct observation *observation, struct arena *arena, struct diag *diag);

/*
 * Whether the default revision leaves the part out and another fits it as assumed. What is in doubt
 * is then its wiring, which a look does not show.
 */
bool part_is_untraced(const struct board *board, const char *ref);

/* "pass" or "fail", "joined" or "open"...; NULL if that kind has other answers. */
const char *inspection_answer(enum inspection_kind kind, bool yes);
/* "check", "meter", "continuity"... */
const char *inspection_kind_name(enum inspection_kind kind);
/* Small for what is quick to simulate, and at least COST_SLOW for what takes milliseconds. */
unsigned inspection_cost(const struct clinic *clinic, const struct inspection *inspection);
#define COST_SLOW 4

#endif
