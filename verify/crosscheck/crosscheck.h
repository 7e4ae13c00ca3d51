/*
 * Puts the same stimulus through our kernel and through other people's simulators.
 *
 *     struct crosscheck_report report;
 *     if (crosscheck_run(&config, &report, diag))
 *         ... report.witnesses[WITNESS_ICARUS].verdict ...
 *     crosscheck_report_finish(&report);
 *
 * A witness that is missing, or has nothing to compare, gives no verdict and says why.
 * docs/crosscheck.md gives the method.
 */
#ifndef SIDEPORT_VERIFY_CROSSCHECK_CROSSCHECK_H
#define SIDEPORT_VERIFY_CROSSCHECK_CROSSCHECK_H

#include "host/bus/bus.h"

#define CROSSCHECK_DEFAULT_DURATION (5 * PS_PER_MS)
#define CROSSCHECK_DEFAULT_STEPS 2000
/* Of the host's lines or the inputs; a longer program is compared up to there. */
#define CROSSCHECK_MAX_STEPS 2000000

enum witness {
    WITNESS_ICARUS,
    WITNESS_VERILATOR,
    WITNESS_NGSPICE,
    WITNESS_COUNT,
};

struct crosscheck_config {
    const struct surroundings *surroundings;
    /* With no code to run the host tries every port; without a connector there is no host. */
    struct computer_config computer;
    bool boots;          /* the system ROMs, if there is no program */
    ps_t duration;       /* of a program */
    size_t steps;        /* of random inputs, for a board without a connector */
    const char *verilog; /* text to stand in for the export; may be NULL */
    bool left_out[WITNESS_COUNT];
};

enum crosscheck_verdict {
    CROSSCHECK_NOT_COMPARED,
    CROSSCHECK_AGREES,
    CROSSCHECK_DISAGREES,
};

struct testimony {
    enum crosscheck_verdict verdict;
    uint64_t compared; /* changes, settled values or measurements that were the same */
    const char *text;  /* what agreed, the first disagreement, or why there is neither */
    /* The first disagreement. */
    const char *signal, *ours, *theirs;
    ps_t time; /* from the first fetch; PS_NEVER if it has none */
};

struct crosscheck_report {
    const char *stimulus; /* in words */
    struct testimony witnesses[WITNESS_COUNT];
    const char **omissions; /* whole sentences: what no verdict covers */
    size_t omission_count;
    struct finding_log findings; /* the kernel's, under that stimulus; no verdict rests on them */
    struct finding_log line_findings; /* on the isolation of a telephone line */
    struct arena arena;
};

/* "icarus", "verilator" or "ngspice". */
const char *witness_name(enum witness witness);

/* Fails on bad input, or if a tool that is there breaks down. Finish the report in any case. */
bool crosscheck_run(const struct crosscheck_config *config, struct crosscheck_report *report,
                    struct diag *diag);
void crosscheck_report_finish(struct crosscheck_report *report);

/* One witness that disagrees outweighs the others. */
enum crosscheck_verdict crosscheck_verdict(const struct crosscheck_report *report);
/* Whether one disagrees, or the telephone line has a path to the computer. */
bool crosscheck_failed(const struct crosscheck_report *report);

#endif
