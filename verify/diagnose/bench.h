/* One candidate under examination. Each simulation is made once, when a question first needs it. */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_BENCH_H
#define SIDEPORT_VERIFY_DIAGNOSE_BENCH_H

#include "verify/diagnose/diagnose.h"
#include "verify/diagnose/meter.h"
#include "verify/ports/ports.h"

/* A real bus floats high or low, and real storage wakes up set or clear. */
#define SELFTEST_RUNS 4

struct bench {
    const struct clinic *clinic;
    struct netlist *netlist;
    const struct netlist *sound; /* without the candidate's faults */
    bool has_one_fault;
    struct computer_config computer;
    struct ports_report *ports;
    struct readings *readings;
    size_t reading_count;
    struct selftest_report selftests[SELFTEST_RUNS];
    size_t selftest_count;
};

/* False if the candidate's edits do not go together. Close it either way. */
bool bench_open(struct bench *bench, const struct diagnosis *diagnosis,
                const struct candidate *candidate);
void bench_close(struct bench *bench);

/* For a part, a continuity test, a relay, a meter or a check. */
struct prediction bench_predict(struct bench *bench, const struct question *question);

/* With FIT_NO, `wrong` gets a member for each thing that differs: a port, say, or a character. */
enum fit bench_judge(struct bench *bench, const struct observation *observation,
                     struct byte_set *wrong);
/*
 * For a check that fails: whether a real card might seem to pass it all the same. A fight between
 * outputs, or an overload, fails it here, but nobody need notice that there.
 */
bool bench_may_seem_to_pass(const struct bench *bench, const struct question *question);

#endif
