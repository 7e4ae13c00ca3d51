/*
 * From what an owner saw to the revisions and faults that fit, by simulating each of them.
 *
 *     struct diagnosis *diagnosis = diagnosis_create(&config);
 *     diagnosis_try_singles(diagnosis);                     sound revisions too
 *     diagnosis_choose_pairs(diagnosis, pruned);            these two are optional
 *     diagnosis_try_pairs(diagnosis);
 *     diagnosis_conclude(diagnosis);                        then read candidates, groups and next
 *
 * Each step returns false if it was interrupted. Results are the same at any number of jobs.
 */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H
#define SIDEPORT_VERIFY_DIAGNOSE_DIAGNOSE_H

#include "verify/diagnose/evidence.h"
#include "verify/faults/campaign.h"
#include "verify/faults/faults.h"

#define DIAGNOSIS_MAX_PAIRS 10000000

struct diagnosis_config {
    struct clinic clinic;
    bool every_revision; /* else only that of the clinic's netlist; its edits apply to each */
    const struct observation *observations;
    size_t observation_count;
    const size_t *checks; /* those of the plan that may be proposed next */
    size_t check_count;
    struct workers workers;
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
    bool needless;    /* it would fit with a fault less */
    size_t confirmed; /* how many changes in captures it reproduces */
    size_t group;
};

/* Candidates of one revision that are the same circuit, so that nothing can tell them apart. */
struct candidate_group {
    size_t first; /* an index into the candidates */
    const char *text;
};

struct next_answer {
    const char *text; /* "joined", "3.4V"; NULL for the candidates that might give any */
    size_t count;
};

struct next_step {
    struct question question;
    const char *text; /* what to do, as a sentence */
    struct next_answer *answers;
    size_t answer_count; /* 0: nothing splits the candidates */
    size_t weighed;      /* how many candidates the counts are of */
};

struct diagnosis {
    struct diagnosis_config config; /* with the observations in order of cost */
    struct base *bases;             /* the user's own first */
    size_t base_count;
    const char **skipped; /* "C-nos: why", for each revision that the user's edits do not fit */
    size_t skipped_count;
    struct candidate *singles;
    size_t single_count;
    struct candidate *pairs; /* those chosen */
    size_t pair_count;
    size_t possible_pairs;

    struct candidate *candidates; /* all but FIT_NO, simplest first */
    size_t candidate_count;
    struct candidate_group *groups; /* in order of `first` */
    size_t group_count;
    struct next_step next;
    struct arena arena;
};

struct diagnosis *diagnosis_create(const struct diagnosis_config *config);
void diagnosis_destroy(struct diagnosis *diagnosis); /* accepts NULL */

bool diagnosis_try_singles(struct diagnosis *diagnosis);
/* Whether a sound revision or a single fault surely fits. */
bool diagnosis_is_explained(const struct diagnosis *diagnosis);

/*
 * With `pruned`, a pair is chosen only if neither fault fits alone, neither alone spoils anything
 * that the sound revision gets right, and one alone mends something that it gets wrong. If there
 * are more than `limit`, it chooses none and gives their number in `*too_many`.
 */
bool diagnosis_choose_pairs(struct diagnosis *diagnosis, bool pruned, size_t limit,
                            size_t *too_many);
bool diagnosis_try_pairs(struct diagnosis *diagnosis);
bool diagnosis_conclude(struct diagnosis *diagnosis);

/* The revision, the user's edits and the faults. Finish it afterwards. */
struct variant candidate_variant(const struct diagnosis *diagnosis,
                                 const struct candidate *candidate);

static inline const struct fault *candidate_fault(const struct diagnosis *diagnosis,
                                                  const struct candidate *candidate, size_t which)
{
    return &diagnosis->bases[candidate->base].faults.faults[candidate->faults[which]];
}

#endif
