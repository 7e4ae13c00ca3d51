/*
 * The probe interface: how a simulation hands signals to whatever writes or draws them.
 *
 * The producer calls `declare` once, then reports changes in time order. The first reports give
 * every signal's starting value. A signal may be reported more than once at one time, and with an
 * unchanged value: the last report at a time counts.
 */
#ifndef SIDEPORT_BASE_CORE_PROBE_H
#define SIDEPORT_BASE_CORE_PROBE_H

#include "base/core/hints.h"
#include "base/core/level.h"
#include "base/core/picoseconds.h"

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
    bool literal;   /* SIGNAL_TEXT: its texts are string literals, known by their address */
    bool bundled;   /* it is `width` bits of the one ROLE_BUNDLE signal, from `first_bit` up */
    unsigned first_bit;
};

/* Only signals that are their own `source`, and not `bundled`, are reported. */
struct probe_report {
    ps_t time;
    size_t signal;
    union { /* as the signal's kind says */
        struct levels bits;
        double real;
        const char *text;
    };
};

/* What these are given, strings included, lasts only for the call. */
struct probe_sink {
    void *context;
    void (*declare)(void *context, const struct signal_desc *signals, size_t count);
    void (*report)(void *context, const struct probe_report *reports, size_t count);
};

#define PROBE_LOG_LENGTH 2048

/* Reports on their way to a sink. A full waveform has too many for a call each. */
struct probe_log {
    struct probe_report *next;
    struct probe_report reports[PROBE_LOG_LENGTH];
    struct probe_sink sink;
};

static inline void probe_log_init(struct probe_log *log, const struct probe_sink *sink)
{
    log->next = log->reports;
    log->sink = *sink;
}

static inline void probe_log_flush(struct probe_log *log)
{
    size_t count = (size_t)(log->next - log->reports);
    log->next = log->reports;
    log->sink.report(log->sink.context, log->reports, count);
}

/* Adds the report whose value has been put in `next`. */
static inline void probe_log_add(struct probe_log *log, ps_t time, size_t signal)
{
    struct probe_report *report = log->next++;
    report->time = time;
    report->signal = signal;
    if (RARELY(report == &log->reports[PROBE_LOG_LENGTH - 1]))
        probe_log_flush(log);
}

static inline void probe_log_bits(struct probe_log *log, ps_t time, size_t signal,
                                  struct levels bits)
{
    levels_copy(&log->next->bits, &bits);
    probe_log_add(log, time, signal);
}

static inline void probe_log_real(struct probe_log *log, ps_t time, size_t signal, double real)
{
    log->next->real = real;
    probe_log_add(log, time, signal);
}

/* The text must last until the next flush. */
static inline void probe_log_text(struct probe_log *log, ps_t time, size_t signal, const char *text)
{
    log->next->text = text;
    probe_log_add(log, time, signal);
}

#endif
