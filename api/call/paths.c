#include "api/call/paths.h"

#include "api/call/context.h"
#include "os/files/file.h"
#include "os/files/output.h"
#include "report/core/print.h"

#include <string.h>

static bool claim(struct call *call, const char *path, bool is_output)
{
    if (!path)
        return true;
    for (size_t i = 0; i < call->path_count; i++) {
        const struct claimed_path *other = &call->paths[i];
        if (!(is_output || other->is_output) || !path_same_file(path, other->path))
            continue;
        if (is_output && other->is_output)
            return diag_fail(&call->diag, "%s: two outputs would share this file; rename one",
                             path);
        return diag_fail(&call->diag,
                         "%s: writing this would overwrite the input %s; choose another name",
                         is_output ? path : other->path, is_output ? other->path : path);
    }
    *ARRAY_PUSH(call->paths, call->path_count) =
        (struct claimed_path){arena_strdup(&call->arena, path), is_output};
    return true;
}

bool claim_input(struct call *call, const char *path)
{
    return claim(call, path, false);
}

bool claim_includes(struct call *call, const struct program *program)
{
    for (size_t i = 0; program->assembly && i < program->assembly->warning_count; i++)
        print_message(call->report, "warning: %s", program->assembly->warnings[i].text);
    for (size_t i = 0; i < program->include_count; i++) {
        if (!claim_input(call, program->includes[i]))
            return false;
    }
    return true;
}

bool claim_output(struct call *call, const char *path)
{
    if (path && call->context->keeps_stdout && path_is_standard_output(path))
        return diag_fail(&call->diag, "%s: the report goes there already; name another file", path);
    if (path && strcmp(path, "-") == 0)
        return diag_fail(&call->diag, "-: the report goes to standard output; name a file");
    return claim(call, path, true);
}

/* In `run BOARD --screenshot rare.dsk` the disk was meant as the program, but is no input. */
bool claim_report(struct call *call, const char *path)
{
    if (!claim_output(call, path))
        return false;
    return !path || !program_is_named(path) || !path_exists(path) ||
           diag_fail(&call->diag,
                     "%s: writing this would overwrite a program or an image; the option before it "
                     "needs a file name of its own",
                     path);
}
