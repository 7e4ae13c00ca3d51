#define _GNU_SOURCE 1
#include "os/system/system.h"

#include <locale.h>
#include <pthread.h>
#include <sched.h>
#include <unistd.h>

struct thread {
    pthread_t id;
};

struct mutex {
    pthread_mutex_t inner;
};

long system_cores(void)
{
#ifdef CPU_COUNT
    /* A batch scheduler or taskset may have given us fewer than there are. */
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

struct thread *thread_start(void *(*work)(void *context), void *context)
{
    struct thread *thread = malloc(sizeof *thread);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    if (thread && pthread_create(&thread->id, &attributes, work, context) != 0) {
        free(thread);
        thread = NULL;
    }
    pthread_attr_destroy(&attributes);
    return thread;
}

void thread_join(struct thread *thread)
{
    pthread_join(thread->id, NULL);
    free(thread);
}

struct mutex *mutex_create(void)
{
    struct mutex *mutex = must_alloc(1, sizeof *mutex);
    pthread_mutex_init(&mutex->inner, NULL);
    return mutex;
}

void mutex_destroy(struct mutex *mutex)
{
    pthread_mutex_destroy(&mutex->inner);
    free(mutex);
}

void mutex_lock(struct mutex *mutex)
{
    pthread_mutex_lock(&mutex->inner);
}

void mutex_unlock(struct mutex *mutex)
{
    pthread_mutex_unlock(&mutex->inner);
}

bool locale_make_plain(void **previous)
{
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain)
        *previous = uselocale(plain);
    return plain;
}

void locale_restore(void *previous)
{
    freelocale(uselocale(previous));
}
