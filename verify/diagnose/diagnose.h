/*
 * From what the owner of a real card saw to the faults that would explain it, and the best thing to
 * look at next.
 */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H
#define SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H

#include "verify/faults/faults.h"
#include "verify/replay/replay.h"
#include "verify/selftest/selftest.h"

/* ---- evidence.c
 * What can be asked of a real card, and what its owner saw. docs/diagnose.md gives the spellings.
 */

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

/* ---- meter.c
 * What a multimeter would find on a card that stands in one state, while the computer runs on. */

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

/* ---- diagnose.c
 * From what an owner saw to the revisions and faults that fit, by simulating each of them. Results
 * are the same at any number of jobs.
 */

#define DIAGNOSIS_MAX_PAIRS 10000000

/*
 * Whether double faults are tried. Short of PAIRS_ALL, a pair is tried only if neither fault fits
 * alone, neither alone spoils anything that the sound revision gets right, and one alone mends
 * something that it gets wrong.
 */
enum pair_search {
    PAIRS_IF_NEEDED, /* if nothing simpler surely fits, and there are not too many */
    PAIRS_NONE,
    PAIRS_LIKELY,
    PAIRS_ALL,
};

/* All that it points to must outlive the diagnosis. */
struct diagnosis_config {
    struct clinic clinic;
    const struct observation *observations;
    size_t observation_count;
    enum pair_search pairs;
};

enum fit {
    FIT_YES,
    FIT_MAYBE, /* nothing speaks against it, but the simulation cannot predict all that was seen */
    FIT_UNNOTICED, /* a check that was seen to pass fails, with an error that nobody need notice */
    FIT_NO,
};

/* A revision with the user's edits. */
struct base {
    struct netlist *netlist;
    struct fault_list faults;
    size_t first; /* in the diagnosis's `singles`: the sound card, and then each fault */
};

struct candidate {
    uint32_t base;
    uint32_t fault_count;
    uint32_t faults[2]; /* indices into the base's, in rising order */
    enum fit fit;
    bool needless;      /* it would fit with a fault less */
    uint32_t confirmed; /* how many changes in captures it reproduces */
    uint32_t group;
    uint64_t circuit; /* a hash, unless it is FIT_NO */
};

struct next_answer {
    struct prediction typical; /* not CERTAIN for the candidates that might give any answer */
    size_t count;
};

struct next_step {
    struct inspection inspection;
    struct next_answer *answers;
    size_t answer_count; /* 0: nothing splits the candidates */
    size_t weighed;      /* how many candidates the counts are of */
    bool is_sample;      /* there are more than that */
};

struct diagnosis {
    struct diagnosis_config config;
    struct observation *by_cost; /* the observations, with the quickest to simulate first */
    struct base *bases;          /* the user's own first */
    size_t base_count;
    const char **skipped; /* "C-nos: why", for each revision that the user's edits do not fit */
    size_t skipped_count;
    struct candidate *singles;
    size_t single_count;
    struct candidate *pairs; /* those chosen */
    size_t pair_count;
    size_t possible_pairs;
    bool sought_pairs;
    size_t too_many_pairs; /* if none was tried for that reason, how many there were; else 0 */

    struct candidate *candidates; /* all but FIT_NO, simplest first */
    size_t candidate_count;
    /* Candidates of one revision that are the same circuit form a group. This is each one's first.
     */
    size_t *groups;
    size_t group_count;
    struct next_step next;
    struct arena arena;
};

/* NULL if it is interrupted. */
struct diagnosis *diagnosis_create(const struct diagnosis_config *config, struct diag *diag);
void diagnosis_destroy(struct diagnosis *diagnosis); /* accepts NULL */

/* The revision, the user's edits and the faults. Finish it afterwards. */
struct variant candidate_variant(const struct diagnosis *diagnosis,
                                 const struct candidate *candidate);

static inline const struct fault *candidate_fault(const struct diagnosis *diagnosis,
                                                  const struct candidate *candidate, size_t which)
{
    return &diagnosis->bases[candidate->base].faults.faults[candidate->faults[which]];
}

#endif
