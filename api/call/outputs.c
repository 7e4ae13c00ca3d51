#include "api/call/outputs.h"

#include "api/call/options.h"
#include "api/call/paths.h"
#include "base/core/memory.h"
#include "report/core/files.h"

#include <stdlib.h>

bool outputs_open(struct call *call, const char *option, struct output *output)
{
    const char *path = option_value(call, option);
    return !path || (claim_report(call, path) && output_open(output, path, &call->diag));
}

bool outputs_commit(struct call *call, struct output *output)
{
    if (!output->stream)
        return true;
    char *path = must_strdup(output->path);
    bool committed = output_commit(output, &call->diag);
    if (committed)
        report_file(call->report, path);
    free(path);
    return committed;
}
