#include "os/threads/threads.h"

#include "os/system/system.h"

struct pool {
    const struct workers *workers;
    size_t count;
    void (*task)(void *context, size_t index);
    void *context;
    atomic_size_t next, done;
    atomic_bool out_of_memory;
};

unsigned parallel_cores(void)
{
    const long cores = system_cores();
    return cores < 1 ? 1 : cores > PARALLEL_MAX_JOBS ? PARALLEL_MAX_JOBS : (unsigned)cores;
}

static bool is_interrupted(const struct workers *workers)
{
    return workers->interrupted && *workers->interrupted;
}

static bool run_one(struct pool *pool)
{
    size_t index = atomic_fetch_add(&pool->next, 1);
    if (index >= pool->count || is_interrupted(pool->workers) || pool->out_of_memory)
        return false;
    pool->task(pool->context, index);
    atomic_fetch_add(&pool->done, 1);
    return true;
}

static void tell_progress(const struct pool *pool, size_t done)
{
    if (pool->workers->progress)
        pool->workers->progress(pool->workers->progress_context, done, pool->count);
}

static void run_all(void *pool)
{
    while (run_one(pool))
        continue;
}

static void run_and_tell(void *context)
{
    struct pool *pool = context;
    while (run_one(pool)) {
        size_t done = atomic_load(&pool->done);
        if (done < pool->count)
            tell_progress(pool, done);
    }
}

static void *work(void *context)
{
    struct pool *pool = context;
    if (!guarded_call(run_all, pool))
        pool->out_of_memory = true;
    return NULL;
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
    tell_progress(&pool, 0);
    struct thread *threads[PARALLEL_MAX_JOBS];
    size_t started = 0;
    /* A thread that the system refuses is done without. */
    while (started < jobs - 1 && started < PARALLEL_MAX_JOBS &&
           (threads[started] = thread_start(work, &pool)))
        started++;
    /* The others use this thread's stack, so it must not unwind past here before they end. */
    if (!guarded_call(run_and_tell, &pool))
        pool.out_of_memory = true;
    for (size_t i = 0; i < started; i++)
        thread_join(threads[i]);
    if (pool.out_of_memory)
        out_of_memory();
    tell_progress(&pool, count);
    return !is_interrupted(workers);
}
