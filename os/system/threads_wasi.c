/* There is one thread, so it does all the work and needs no locks. */
#include "os/system/system.h"

long system_cores(void)
{
    return 1;
}

struct thread *thread_start(void *(*work)(void *context), void *context)
{
    (void)work;
    (void)context;
    return NULL;
}

void thread_join(struct thread *thread)
{
    (void)thread;
}

struct mutex *mutex_create(void)
{
    return NULL;
}

void mutex_destroy(struct mutex *mutex)
{
    (void)mutex;
}

void mutex_lock(struct mutex *mutex)
{
    (void)mutex;
}

void mutex_unlock(struct mutex *mutex)
{
    (void)mutex;
}
