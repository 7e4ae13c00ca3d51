/* Runs a function for every index of a range, on threads. */
#ifndef SIDEPORT_OS_THREADS_PARALLEL_H
#define SIDEPORT_OS_THREADS_PARALLEL_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define PARALLEL_MAX_JOBS 1024

/* Starts as {0}: every core, no progress, no interruption. */
struct workers {
    unsigned jobs;
    /* Called on the caller's thread, between its tasks, and last with `done` equal to `count`. */
    void (*progress)(void *context, size_t done, size_t count);
    void *progress_context;
    const atomic_bool *interrupted; /* no task starts after this is set */
};

/* The cores that this process may use. */
unsigned parallel_cores(void);

/*
 * Tasks start in order, but end in any. False if interrupted, when some may not have run. If a task
 * runs out of memory, so does the caller, once all threads have ended.
 */
bool parallel_for(const struct workers *workers, size_t count,
                  void (*task)(void *context, size_t index), void *context);

#endif
