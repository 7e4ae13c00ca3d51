/*
 * The frame round all that the library does on a thread. Within it numbers are read and written as
 * in the C locale, whatever the program has set, and running out of memory ends the work and not
 * the program. Guards may nest.
 *
 * WASI cannot unwind, so there running out of memory traps. So it does outside any guard.
 */
#ifndef SIDEPORT_OS_THREADS_GUARD_H
#define SIDEPORT_OS_THREADS_GUARD_H

#include <stdbool.h>

/*
 * False if memory ran out. No lock is then held, no thread or program is running, and temporary
 * files are removed (Windows keeps an open one until the program ends). But what the work had
 * allocated or opened is lost, and what it was changing may be half changed.
 */
bool guarded_call(void (*work)(void *context), void *context);

/* For os/ itself: until it is forgotten or the guard ends, `undo` is run if memory runs out. */
void guard_remember(void (*undo)(void *thing), void *thing);
void guard_forget(const void *thing);

#endif
