#include "os/threads/threads.h"

#include "os/system/system.h"

struct lock {
    struct mutex *mutex;
    bool spoilt;
};

struct lock *lock_create(void)
{
    return must_copy(&(struct lock){.mutex = mutex_create()}, 1, sizeof(struct lock));
}

void lock_destroy(struct lock *lock)
{
    mutex_destroy(lock->mutex);
    free(lock);
}

static void spoil(void *held)
{
    struct lock *lock = held;
    lock->spoilt = true;
    mutex_unlock(lock->mutex);
}

void lock_take(struct lock *lock)
{
    mutex_lock(lock->mutex);
    guard_remember(spoil, lock);
    if (lock->spoilt)
        out_of_memory();
}

void lock_release(struct lock *lock)
{
    guard_forget(lock);
    mutex_unlock(lock->mutex);
}
