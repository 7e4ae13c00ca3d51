/*
 * From what an owner saw to the revisions and faults that fit, by simulating each of them. Results
 * are the same at any number of jobs.
 */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H
#define SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H

#include "verify/diagnose/meter.h"
#include "verify/faults/faults.h"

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
