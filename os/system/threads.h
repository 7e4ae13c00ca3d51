/* What each system does for the rest of os/. */
#ifndef SIDEPORT_OS_SYSTEM_THREADS_H
#define SIDEPORT_OS_SYSTEM_THREADS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Some systems give a thread far less than the main one has. */
#define THREAD_STACK_BYTES ((size_t)8 << 20)

struct thread;
struct mutex;

int64_t system_milliseconds(void); /* of real time, from no certain moment */
long system_cores(void);
/* NULL if the system refuses, for want of memory too: this never unwinds. */
struct thread *thread_start(void *(*work)(void *context), void *context);
void thread_join(struct thread *thread);

struct mutex *mutex_create(void);
void mutex_destroy(struct mutex *mutex);
void mutex_lock(struct mutex *mutex);
void mutex_unlock(struct mutex *mutex);

/* Puts this thread alone in the C locale. False for want of memory. WASI has no other locale. */
bool locale_make_plain(void **previous);
void locale_restore(void *previous);

#endif
