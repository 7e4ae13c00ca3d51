#include "os/threads/parallel.h"

#include "base/core/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* Some C libraries give a thread far less than the main one has. */
#define STACK_BYTES ((size_t)8 << 20)

struct pool {
    const struct workers *workers;
    size_t count;
    void (*task)(void *context, size_t index);
    void *context;
    atomic_size_t next, done;
};

unsigned parallel_cores(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    /* A batch scheduler or taskset may have given us fewer. */
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        cores = CPU_COUNT(&allowed);
#endif
    return cores < 1 ? 1 : cores > PARALLEL_MAX_JOBS ? PARALLEL_MAX_JOBS : (unsigned)cores;
}

static bool is_interrupted(const struct workers *workers)
{
    return workers->interrupted && *workers->interrupted;
}

static bool run_one(struct pool *pool)
{
    size_t index = atomic_fetch_add(&pool->next, 1);
    if (index >= pool->count || is_interrupted(pool->workers))
        return false;
    pool->task(pool->context, index);
    atomic_fetch_add(&pool->done, 1);
    return true;
}

static void *work(void *pool)
{
    while (run_one(pool))
        continue;
    return NULL;
}

/* A thread that the system refuses is done without. */
static size_t start_threads(struct pool *pool, pthread_t *threads, size_t wanted)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    while (started < wanted && pthread_create(&threads[started], &attributes, work, pool) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    return started;
}

static void tell_progress(const struct pool *pool, size_t done)
{
    if (pool->workers->progress)
        pool->workers->progress(pool->workers->progress_context, done, pool->count);
}

bool parallel_for(const struct workers *workers, size_t count,
                  void (*task)(void *context, size_t index), void *context)
{
    if (count == 0)
        return !is_interrupted(workers);
    struct pool pool = {.workers = workers, .count = count, .task = task, .context = context};
    size_t jobs = workers->jobs ? workers->jobs : parallel_cores();
    if (jobs > count)
        jobs = count;
    pthread_t *threads = must_alloc(jobs, sizeof *threads);
    tell_progress(&pool, 0);
    size_t started = start_threads(&pool, threads, jobs - 1);
    while (run_one(&pool)) {
        size_t done = atomic_load(&pool.done);
        if (done < count)
            tell_progress(&pool, done);
    }
    for (size_t i = 0; i < started; i++)
        pthread_join(threads[i], NULL);
    free(threads);
    tell_progress(&pool, count);
    return !is_interrupted(workers);
}
