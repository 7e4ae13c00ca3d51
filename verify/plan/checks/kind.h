/*
 * What the kinds of check share. A kind is one file here: it reads its part of a plan into a
 * specification of its own, and later runs that on a card. verify/plan/plan.c lists the kinds.
 */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_KIND_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_KIND_H

#include "verify/plan/checks/accepted.h"
#include "verify/plan/checks/trial.h"

struct check_kind {
    const char *const *keys; /* any of these in a check makes it one of this kind */
    enum check_method method;
    bool needs_host;  /* it fails on a board without a bus connector */
    size_t spec_size; /* the specification starts zeroed */
    bool (*read)(struct plan_reader *reader, const cJSON *check, void *spec);
    void (*run)(const void *spec, struct trial *trial);
    void (*finish)(void *spec); /* also after a failed `read`; may be NULL */
};

extern const struct check_kind code_check;
extern const struct check_kind dial_check;
extern const struct check_kind lint_check;
extern const struct check_kind ports_check;
extern const struct check_kind timing_check;
extern const struct check_kind vectors_check;

/* A check as loaded. */
struct check {
    struct check_info info;
    const struct check_kind *kind;
    void *spec;
    int power_up; /* an `enum power_up`, or -1 to leave the caller's setting */
    struct known_failure *known;
    size_t known_count;
    struct acceptances accepted;
};

struct known_failure {
    const char *revision; /* NULL: every revision */
    struct names hosts;
    const char *reason;
};

#endif
