#include "os/system/system.h"

#include "os/system/wide_windows.h"

#include <locale.h>
#include <process.h>
#include <string.h>

struct thread {
    HANDLE handle;
    void *(*work)(void *context);
    void *context;
};

struct mutex {
    SRWLOCK inner;
};

struct saved_locale {
    int mode;
    char name[];
};

int64_t system_milliseconds(void)
{
    return (int64_t)GetTickCount64();
}

long system_cores(void)
{
    DWORD_PTR allowed = 0, all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
    return __builtin_popcountll(allowed);
}

static unsigned __stdcall run_thread(void *context)
{
    const struct thread *thread = context;
    thread->work(thread->context);
    return 0;
}

struct thread *thread_start(void *(*work)(void *context), void *context)
{
    struct thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (struct thread){.work = work, .context = context};
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    thread->handle = (HANDLE)_beginthreadex(NULL, THREAD_STACK_BYTES, run_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (thread->handle)
        return thread;
    free(thread);
    return NULL;
}

void thread_join(struct thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
    free(thread);
}

struct mutex *mutex_create(void)
{
    struct mutex *mutex = must_alloc(1, sizeof *mutex);
    InitializeSRWLock(&mutex->inner);
    return mutex;
}

void mutex_destroy(struct mutex *mutex)
{
    free(mutex);
}

void mutex_lock(struct mutex *mutex)
{
    AcquireSRWLockExclusive(&mutex->inner);
}

void mutex_unlock(struct mutex *mutex)
{
    ReleaseSRWLockExclusive(&mutex->inner);
}

/* The old msvcrt.dll has one locale for all threads, and that is not ours to change. */
bool locale_make_plain(void **previous)
{
    *previous = NULL;
    const char *name = setlocale(LC_ALL, NULL);
    if (!name || strcmp(name, "C") == 0)
        return true;
    struct saved_locale *saved = malloc(sizeof *saved + strlen(name) + 1);
    if (!saved)
        return false;
    memcpy(saved->name, name, strlen(name) + 1);
    saved->mode = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    if (saved->mode == -1) {
        free(saved);
        return true;
    }
    setlocale(LC_ALL, "C");
    *previous = saved;
    return true;
}

void locale_restore(void *previous)
{
    struct saved_locale *saved = previous;
    if (!saved)
        return;
    setlocale(LC_ALL, saved->name);
    _configthreadlocale(saved->mode);
    free(saved);
}
