/*
 * The probe interface: how a simulation hands signals to whatever writes or draws them.
 *
 * The producer calls `declare` once, then reports changes in time order. The first reports give
 * every signal's starting value. A signal may be reported more than once at one time, and with an
 * unchanged value: the last report at a time counts.
 */
#ifndef SIDEPORT_BASE_PROBE_H
#define SIDEPORT_BASE_PROBE_H

#include "base/level.h"
#include "base/picoseconds.h"

#include <stddef.h>

enum signal_kind {
    SIGNAL_BITS,
    SIGNAL_REAL,
    SIGNAL_TEXT,
};

/* What a diagram may make of a signal. */
enum signal_role {
    ROLE_PLAIN,
    ROLE_CLOCK,       /* too many edges to list their times */
    ROLE_INSTRUCTION, /* text: the running instruction */
    ROLE_CYCLE,       /* text: the kind of machine cycle */
    ROLE_T_STATE,     /* text: T1, T2, Tw... */
    ROLE_BUNDLE,      /* is not shown: it carries the `bundled` signals, which follow it */
};

/* Names are the user's own text; each writer makes them safe for its format. */
struct signal_desc {
    const char *scope; /* "cpu", "bus", "nets", or a chip's reference */
    const char *name;
    const char *label; /* a name that stands alone, for diagrams: "/BWR", "U3.11" */
    const char *unit;  /* SIGNAL_REAL: "V" or "A" */
    enum signal_kind kind;
    enum signal_role role;
    unsigned width; /* SIGNAL_BITS: 1 to 64 */
    size_t source;  /* its own index, or that of the earlier signal that it is another name for */
    bool featured;  /* belongs in a diagram, and in the open groups of a viewer */
    bool bundled;   /* it is `width` bits of the one ROLE_BUNDLE signal, from `first_bit` up */
    unsigned first_bit;
};

/* Only signals that are their own `source`, and not `bundled`, are reported. */
struct probe_sink {
    void *context;
    /* `signals` and its strings last only for the call. */
    void (*declare)(void *context, const struct signal_desc *signals, size_t count);
    void (*bits)(void *context, ps_t time, size_t signal, struct levels value);
    void (*real)(void *context, ps_t time, size_t signal, double value);
    void (*text)(void *context, ps_t time, size_t signal, const char *value);
};

#endif
