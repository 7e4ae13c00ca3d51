#include "api/guard.h"

#include "os/threads/guard.h"

struct entry {
    bool (*work)(void *request);
    void *request;
    bool succeeded;
};

static void enter(void *data)
{
    struct entry *entry = data;
    entry->succeeded = entry->work(entry->request);
}

bool api_enter(sideport_context *context, bool (*work)(void *request), void *request)
{
    context->error[0] = '\0';
    context->cancelled = false;
    struct entry entry = {work, request, false};
    return guarded_call(enter, &entry) ? entry.succeeded : context_refuse(context, "out of memory");
}
