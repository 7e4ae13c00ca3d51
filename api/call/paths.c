#include "api/call/call.h"

#include "host/reader/reader.h"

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

bool claim_inputs(struct call *call, const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!claim_input(call, paths[i]))
            return false;
    }
    return true;
}

bool claim_includes(struct call *call, const struct program *program)
{
    for (size_t i = 0; program->assembly && i < program->assembly->warning_count; i++)
        print_message(call->report, "warning: %s", program->assembly->warnings[i].text);
    return claim_inputs(call, program->includes, program->include_count);
}

static bool claim_rom(void *call, const char *path)
{
    return claim_input(call, path);
}

bool claim_roms(struct call *call, const struct host_desc *host)
{
    struct diag bad_folder = {0}; /* which is for the machine to report */
    return roms_visit_files(host, option_value(call, "rom-dir"), claim_rom, call, &bad_folder) ||
           *bad_folder.message;
}

/* One folder holds the ROMs of all the user's computers, whichever of them is in use. */
static bool claim_shipped_roms(struct call *call)
{
    char name[HOST_NAME_SIZE];
    bool claimed = true;
    for (size_t i = 0; claimed && host_shipped_name(i, name); i++) {
        struct host_desc *host = host_load(&(struct host_choice){.name = name}, &call->diag);
        claimed = host && claim_roms(call, host);
        host_destroy(host);
    }
    call->has_claimed_roms = true;
    return claimed;
}

bool claim_output(struct call *call, const char *path)
{
    if (path && call->context->keeps_stdout && path_is_standard_output(path))
        return diag_fail(&call->diag, "%s: the report goes there already; name another file", path);
    if (path && strcmp(path, "-") == 0)
        return diag_fail(&call->diag, "-: the report goes to standard output; name a file");
    bool may_be_rom = path && option_given(call, "rom-dir") && path_exists(path);
    if (may_be_rom && !call->has_claimed_roms && !claim_shipped_roms(call))
        return false;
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

bool outputs_open(struct call *call, const char *option, struct output *output)
{
    const char *path = option_value(call, option);
    return !path || (claim_report(call, path) && output_open(output, path, &call->diag));
}

bool outputs_commit(struct call *call, struct output *output)
{
    if (!output->stream)
        return true;
    const char *path = arena_strdup(&call->arena, output->path);
    bool committed = output_commit(output, &call->diag);
    if (committed)
        report_file(call->report, path);
    return committed;
}

void warn_of_unused_file(struct call *call, const char *name, const char *remedy)
{
    const struct board *board = call->card.board;
    if (board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message(call->report,
                      "warning: using the %s that comes with %s, and not the one in this folder; "
                      "for that one, %s",
                      name, board_info(board)->name, remedy);
}

void warn_of_hidden_file(struct call *call, const char *name)
{
    const struct board *board = call->card.board;
    if (!board_info(board)->shipped && board_file_has_namesake(board, name))
        print_message(call->report, "warning: using the %s in this folder, and not the one in %s",
                      name, board_info(board)->folder);
}
