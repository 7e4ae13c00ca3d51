#include "api/guard.h"

bool api_enter(sideport_context *context, bool (*work)(void *request), void *request)
{
    context->error[0] = '\0';
    context->cancelled = false;
    return work(request);
}
