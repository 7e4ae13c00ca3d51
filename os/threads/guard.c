#include "os/threads/threads.h"

#include "os/system/system.h"

#include <assert.h>

#ifdef __wasi__
bool guarded_call(void (*work)(void *context), void *context)
{
    work(context);
    return true;
}

void guard_remember(void (*undo)(void *thing), void *thing)
{
    (void)undo;
    (void)thing;
}

void guard_forget(const void *thing)
{
    (void)thing;
}
#else
#include <setjmp.h>

enum {
    MOST_CHORES = 64 /* a few outputs, folders and locks; no input makes more */
};

struct guard {
    jmp_buf exit;
    struct guard *outer;
    size_t chore_count;
    struct {
        void (*undo)(void *thing);
        void *thing;
    } chores[MOST_CHORES];
};

static _Thread_local struct guard *innermost;

void guard_remember(void (*undo)(void *thing), void *thing)
{
    if (!innermost)
        return;
    assert(innermost->chore_count < MOST_CHORES);
    innermost->chores[innermost->chore_count].undo = undo;
    innermost->chores[innermost->chore_count++].thing = thing;
}

void guard_forget(const void *thing)
{
    for (struct guard *guard = innermost; guard; guard = guard->outer) {
        size_t kept = 0;
        for (size_t i = 0; i < guard->chore_count; i++) {
            if (guard->chores[i].thing != thing)
                guard->chores[kept++] = guard->chores[i];
        }
        guard->chore_count = kept;
    }
}

/* A chore that runs out of memory itself comes back here, and the next one has its turn. */
static void unwind(void)
{
    struct guard *guard = innermost;
    while (guard->chore_count > 0) {
        guard->chore_count--;
        guard->chores[guard->chore_count].undo(guard->chores[guard->chore_count].thing);
    }
    longjmp(guard->exit, 1);
}

static bool run(struct guard *guard, void (*work)(void *context), void *context)
{
    if (setjmp(guard->exit))
        return false;
    work(context);
    return true;
}

bool guarded_call(void (*work)(void *context), void *context)
{
    void *locale = NULL;
    if (!locale_make_plain(&locale))
        return false;
    struct guard guard; /* not zeroed: an emulator comes this way for every bus cycle */
    guard.outer = innermost;
    guard.chore_count = 0;
    innermost = &guard;
    on_out_of_memory(unwind);
    const bool finished = run(&guard, work, context);
    innermost = guard.outer;
    on_out_of_memory(innermost ? unwind : NULL);
    locale_restore(locale);
    return finished;
}
#endif
