/*
 * A sink that passes on only a span of time, and begins it with every signal's value then.
 * Starts as {.next = sink}.
 */
#ifndef SIDEPORT_VCD_WRITE_CLIP_H
#define SIDEPORT_VCD_WRITE_CLIP_H

#include "base/core/probe.h"

struct probe_clip {
    struct probe_sink next;
    ps_t from, to; /* `to` may be raised at any time */
    bool open;
    struct clip_value *values; /* the latest of each signal before the span */
    size_t count;
};

/* `clip` must not move afterwards. */
struct probe_sink probe_clip_sink(struct probe_clip *clip);
/* Begins another span. */
void probe_clip_set(struct probe_clip *clip, ps_t from, ps_t to);
/* Reports the starting values if nothing has changed within the span. Call it at the span's end. */
void probe_clip_flush(struct probe_clip *clip);
void probe_clip_finish(struct probe_clip *clip);

#endif
