/* What a step of code expects: read from its "expect", and judged when the step has run. */
#ifndef SIDEPORT_VERIFY_PLAN_CHECKS_EXPECT_H
#define SIDEPORT_VERIFY_PLAN_CHECKS_EXPECT_H

#include "host/program/labels.h"
#include "sim/kernel/doubt.h"
#include "verify/plan/checks/kind.h"

enum expect_kind {
    EXPECT_REGISTER,
    EXPECT_READ,
    EXPECT_MEMORY,
    EXPECT_LEVEL,
    EXPECT_VOLTS,
    EXPECT_CHANGES,
    EXPECT_PULSES,
    EXPECT_PHONE,
    EXPECT_SCREEN,
    EXPECT_HALTED,
    EXPECT_NO_WARNINGS,
};

struct expectation {
    enum expect_kind kind;
    const char *name; /* of the register, address, pin or net, as written */
    const char *text; /* the screen's text, or the digits */
    uint16_t address;
    struct bit_pattern bits;
    enum level level;    /* also that of the pulses; for HALTED, 1 is true */
    struct range range;  /* volts, a count, or pulses a second */
    struct range second; /* the pulses' width, or the break in per cent */
};

struct expectations {
    struct expectation *items;
    size_t count;
};

bool expectations_read(struct plan_reader *reader, const cJSON *object, const struct labels *labels,
                       struct expectations *all);

/* In bits: one letter names a byte, and two a word. */
static inline unsigned register_width(const char *name)
{
    return name[1] ? 16 : 8;
}

static inline bool expectation_names_point(const struct expectation *expectation)
{
    return expectation->kind >= EXPECT_LEVEL && expectation->kind <= EXPECT_PULSES;
}

/* What a pin did during one step. */
struct pin_history {
    enum level pulse_level, level;
    ps_t since; /* when the present pulse began; PS_NEVER if that was before the step */
    uint64_t changes, pulses;
    ps_t shortest, longest;
    bool was_unknown;
};

/* The pin or net of one expectation. */
struct subject {
    struct netlist_point point;
    const char *missing; /* why it is not on this card; else NULL */
    struct pin_history history;
};

/* One expectation, and what there is to see at the end of its step. */
struct scene {
    const struct expectation *wanted;
    const struct subject *subject;
    struct computer *computer;       /* finished */
    const struct bus_cycle *last_in; /* of the step; NULL without one */
    bool halted, runs_software;
    unknown_set unsure_reads;           /* doubt_of_cycle, of every cycle so far */
    struct strbuf *expected, *observed; /* for expectation_met to fill */
};

bool expectation_met(const struct scene *scene);

/* The unknown chips that may have answered this cycle, unseen. */
unknown_set doubt_of_cycle(const struct sim *sim, const struct bus_cycle *cycle);
/* For one that is not met: the unknown chips that may be why. None if the card is to blame. */
unknown_set expectation_doubt(const struct scene *scene);

#endif
