/*
 * Timing diagrams, for the terminal and as SVG, from a recording of a short stretch.
 */
#ifndef SIDEPORT_VCD_DIAGRAM_DIAGRAM_H
#define SIDEPORT_VCD_DIAGRAM_DIAGRAM_H

#include "base/core/core.h"

/* ---- recording.c
 * Keeps reported signals in memory, for diagrams and for questions about them.
 *
 * Only real changes are kept: one per signal and time, each different from the one before. A
 * signal's first change is its starting value. Aliases share the changes of their source.
 */

#define RECORDING_DEFAULT_MAX_CHANGES ((size_t)4000000)
#define RECORDING_NO_SIGNAL SIZE_MAX

struct change {
    ps_t time;
    union { /* by the signal's kind */
        struct levels bits;
        double real;
        const char *text;
    };
};

/* Changes in time order. Valid until the next report. */
struct change_list {
    const struct change *items;
    size_t count;
};

struct recording;

/* `max_changes` counts all signals together; 0 means the default. */
struct recording *recording_create(size_t max_changes);
void recording_destroy(struct recording *recording); /* accepts NULL */

struct probe_sink recording_sink(struct recording *recording);

/* The time from which reports were dropped for want of room, or PS_NEVER. */
ps_t recording_full_at(const struct recording *recording);

/* Nothing is known from `time` until the next report. A recording begins so, and ends so if full.
 */
void recording_pause(struct recording *recording, ps_t time);

struct gap {
    ps_t from, to;
};

/* In time order. The last may end at PS_NEVER. */
const struct gap *recording_gaps(const struct recording *recording, size_t *count);

size_t recording_signal_count(const struct recording *recording);
const struct signal_desc *recording_signal(const struct recording *recording, size_t signal);
/* Its label, with its scope if an earlier and different signal has that label too: "CLK (nets)". */
const char *recording_name(const struct recording *recording, size_t signal);
/* The first signal of that name; else RECORDING_NO_SIGNAL. */
size_t recording_find(const struct recording *recording, const char *name);
/* The first signal with this role; else RECORDING_NO_SIGNAL. */
size_t recording_find_role(const struct recording *recording, enum signal_role role);

struct change_list recording_changes(const struct recording *recording, size_t signal);
/* The changes with from <= time <= to, without the starting value. */
struct change_list recording_edges(const struct recording *recording, size_t signal, ps_t from,
                                   ps_t to);
/* The change in force at `time`; NULL before the signal's first report. */
const struct change *recording_at(const struct recording *recording, size_t signal, ps_t time);

/* ---- tracks.c
 * Signals' changes as little-endian arrays: for each signal its times, as doubles, and then its
 * values, in 32 bits each and padded to 64. docs/waveforms.md tells what the values mean.
 */

#define TRACK_MOST_BITS 16

/* Starts as {0}. */
struct packed_tracks {
    struct strbuf bytes;
    size_t count;
    const char **texts; /* the recording's own; a text's value is its index here */
    size_t text_count;
    struct map text_numbers;
};

/* Appends one, and returns how many changes it has. */
size_t packed_tracks_add(struct packed_tracks *tracks, const struct recording *recording,
                         size_t signal);
void packed_tracks_finish(struct packed_tracks *tracks);

/* ---- Diagram
 * Timing diagrams of a recording's featured signals, as terminal text or as SVG.
 *
 * Instruction, cycle and T-state rows come first, then the other signals in the order declared.
 * A span with too many T-states for one panel wraps into several, at cycle boundaries.
 */

#define DIAGRAM_DEFAULT_COLUMNS 100

struct diagram_options {
    ps_t from;
    ps_t to;
    ps_t origin;         /* the time that is shown as zero */
    const char *title;   /* may be NULL */
    unsigned columns;    /* terminal only; 40 to 1000; 0 means the default */
    bool colour;         /* terminal only: use ANSI colours */
    const size_t *lanes; /* signals to show in place of the featured ones, if there are any */
    size_t lane_count;
};

/* Appends lines of UTF-8, none wider than `columns`. */
void diagram_text(struct strbuf *out, const struct recording *recording,
                  const struct diagram_options *options);

/* Appends one <svg> element, fit to be a file of its own or a part of an HTML page. */
void diagram_svg(struct strbuf *out, const struct recording *recording,
                 const struct diagram_options *options);

#endif
