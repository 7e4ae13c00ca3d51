/*
 * A logic analyser's capture, or another simulator's waveform, as single-bit channels.
 *
 * Reads VCD, CSV (sigrok's, Saleae's and their like), either of them gzipped, and sigrok's
 * sessions (.sr). A vector becomes one channel a bit; reals and strings are passed over. Time
 * and memory grow in proportion to the file. docs/replay.md describes what is accepted.
 */
#ifndef SIDEPORT_VCD_READ_READ_H
#define SIDEPORT_VCD_READ_READ_H

#include "os/files/files.h"

#define CAPTURE_MAX_BYTES (512 * MEBIBYTE)
#define CAPTURE_MAX_CHANNELS 65536
#define CAPTURE_MAX_EDGES 50000000
#define CAPTURE_MAX_TIME (86400 * PS_PER_S)
#define CAPTURE_UNNAMED_CHANNEL "Channel " /* and its number, from 0 */

struct track_edge {
    ps_t time;
    enum level level;
};

/* One level over time: X before its first edge. Times rise and levels differ. Starts as {0}. */
struct track {
    struct track_edge *edges;
    size_t count;
};

/* `time` is not before the last edge's; a second level for one time replaces the first. */
void track_add(struct track *track, ps_t time, enum level level);

/* Reads a track forwards. Starts as {.track = track}. */
struct track_cursor {
    const struct track *track;
    size_t next;
};

/* The level at `time`, which is not before that of the last call. */
static inline enum level track_seek(struct track_cursor *cursor, ps_t time)
{
    const struct track *track = cursor->track;
    while (cursor->next < track->count && track->edges[cursor->next].time <= time)
        cursor->next++;
    return cursor->next ? track->edges[cursor->next - 1].level : LEVEL_X;
}

static inline ps_t track_next_time(const struct track_cursor *cursor)
{
    return cursor->next < cursor->track->count ? cursor->track->edges[cursor->next].time : PS_NEVER;
}

struct capture_channel {
    const char *scope; /* the innermost one; "" without */
    const char *name;  /* a vector's bits are "A[0]", "A[1]"... */
    size_t track;      /* two names for one signal share it */
};

enum period_source {
    PERIOD_GIVEN,
    PERIOD_IN_FILE,
    PERIOD_SHORTEST_GAP, /* between two changes, which the true period cannot exceed */
};

struct capture {
    const char *path;
    struct capture_channel *channels;
    size_t channel_count;
    struct track *tracks;
    size_t track_count;
    ps_t start, end; /* on the file's own axis */
    ps_t period;     /* a change happened up to this long before it shows; at least 1 */
    enum period_source period_source;
    bool is_unnamed;     /* the file has no names for its channels */
    bool may_be_shifted; /* its writer gives channels their neighbours' levels, if a probe is off */
    const char **notes;  /* sentences on what was left out, or how it was read */
    size_t note_count;
    struct arena names;
};

/* `rate` is in samples a second, and overrides the file's; 0 if not known. NULL on failure. */
struct capture *capture_load(const char *path, double rate, struct diag *diag);
void capture_destroy(struct capture *capture); /* accepts NULL */

#endif
