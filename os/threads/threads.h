/*
 * Work on several cores, locks, and the guard through which the library is entered. A system
 * without threads does the same work in order.
 */
#ifndef SIDEPORT_OS_THREADS_THREADS_H
#define SIDEPORT_OS_THREADS_THREADS_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* ---- guard.c
 * The frame round all that the library does on a thread. Within it numbers are read and written as
 * in the C locale, whatever the program has set, and running out of memory ends the work and not
 * the program. Guards may nest.
 *
 * WASI cannot unwind, so there running out of memory traps. So it does outside any guard.
 */

/*
 * False if memory ran out. No lock is then held, no thread or program is running, and temporary
 * files are removed (Windows keeps an open one until the program ends). But what the work had
 * allocated or opened is lost, and what it was changing may be half changed.
 */
bool guarded_call(void (*work)(void *context), void *context);

/* For os/ itself: until it is forgotten or the guard ends, `undo` is run if memory runs out. */
void guard_remember(void (*undo)(void *thing), void *thing);
void guard_forget(const void *thing);

/* ---- lock.c
 * A lock for what several threads change. If memory runs out while it is held, it is released; but
 * what it kept may be half changed, so whoever takes it afterwards runs out of memory too.
 */

struct lock;

struct lock *lock_create(void);
void lock_destroy(struct lock *lock);
void lock_take(struct lock *lock);
void lock_release(struct lock *lock);

/* ---- parallel.c: Runs a function for every index of a range, on threads. */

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
