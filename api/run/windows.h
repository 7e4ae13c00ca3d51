/*
 * --when and --window: waveforms only around triggers, the time before them included.
 *
 * The session's computer runs untraced and finds the triggers. A run always repeats exactly, so a
 * second computer can follow it, skip to each window and trace that.
 */
#ifndef SIDEPORT_API_RUN_WINDOWS_H
#define SIDEPORT_API_RUN_WINDOWS_H

#include "api/run/session.h"
#include "host/observe/triggers.h"

/* Starts as {0}. */
struct windows {
    bool wanted;
    struct triggers triggers;
    ps_t before, after;
    size_t served; /* the triggers whose windows have been begun */
    size_t count;  /* of windows, once those that touch are joined */
    bool open;     /* the follower is inside one */
};

bool windows_from_options(struct windows *windows, struct call *call, const struct labels *labels);
/* Traces what the triggers so far ask for. `last` says that the run is over. */
void windows_follow(struct windows *windows, struct session *session, bool last);
/* The first window, for a diagram. */
struct diagram_options windows_view(const struct windows *windows, const struct session *session);

#endif
