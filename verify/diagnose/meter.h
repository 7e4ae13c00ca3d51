/* What a multimeter would find on a card that stands in one state, while the computer runs on. */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_METER_H
#define SIDEPORT_VERIFY_DIAGNOSE_METER_H

#include "verify/diagnose/evidence.h"

enum certainty {
    CERTAIN,
    VARYING, /* either answer is to be expected, or any reading from `low` to `high` */
    UNKNOWN, /* the simulation cannot say: outputs fight, or the part is not there */
};

/* The answer to an inspection that has two, or to a meter's. */
struct prediction {
    enum certainty certainty;
    bool yes;
    double volts, low, high; /* a typical reading, and the least and most of a real card */
};

struct readings {
    struct card_state state;
    struct prediction *nets;   /* for each net, its voltage */
    struct prediction *clicks; /* for each component, whether the last write moved its contact */
};

struct readings readings_take(const struct computer_config *config, const struct card_state *state,
                              struct arena *arena);

/* Whether a continuity tester would sound between two nets, with the power off. */
struct prediction predict_continuity(const struct netlist *netlist, uint32_t from, uint32_t to);

#endif
