/* sideport copy: my board, saved with its edits. */
#include "verify/copy/copy.h"
#include "api/campaign/campaign.h"
#include "report/library/library.h"

#include <string.h>

static const struct option_group copy_options = {
    "Copy",
    OPTIONS({.name = "output",
             .letter = 'o',
             .value = "FOLDER",
             .help = "the folder to write; it must be new or empty"},
            {.name = "in-place", .help = "change your own board file and plan instead"},
            {.name = "share",
             .help = "for passing on: take only what the board and its plan need, and no ROM "
                     "contents, cartridge or disk"},
            {.name = "as",
             .value = "NAME",
             .help = "the revision that the edits become (default: " COPY_DEFAULT_REVISION ")"},
            {.name = "plan", .value = "FILE", .help = "the plan (default: plan.json by the board)"},
            {.name = "rom-dir",
             .value = "FOLDER",
             .help = "your system ROMs, if the plan names a file there; none is copied"}),
};

static bool check_target(struct call *call)
{
    const char *folder = option_value(call, "output");
    if (option_given(call, "card"))
        return diag_fail(&call->diag, "--card: a board file holds one card; copy each by itself");
    if (folder && option_given(call, "in-place"))
        return diag_fail(&call->diag, "give -o FOLDER or --in-place, not both");
    if (!folder && option_given(call, "share"))
        return diag_fail(&call->diag, "--share leaves things out, so it needs a new -o FOLDER");
    if (!folder && !option_given(call, "in-place"))
        return diag_fail(&call->diag,
                         "name a new folder, as in -o mine; or give --in-place to save "
                         "the edits in a board of your own");
    return !folder || strcmp(folder, "-") != 0 ||
           diag_fail(&call->diag, "-: a copy is several files; name a folder");
}

static bool check_not_own_folder(struct call *call)
{
    const char *folder = option_value(call, "output");
    const struct board_info *info = board_info(call->card.board);
    if (!folder || !info->folder ||
        !path_same_file(arena_adopt(&call->arena, path_join(folder, BOARD_FILE_NAME)), info->path))
        return true;
    return diag_fail(&call->diag,
                     "%s: this is the board's own folder; to save the edits there, give --in-place "
                     "in place of -o",
                     folder);
}

/* The saved board, and then what a board file cannot hold, for the commands to type next. */
static struct argument *list_arguments(struct call *call)
{
    const char *folder = option_value(call, "output");
    struct argument *list = NULL;
    struct argument **end =
        argument_insert(&list, NULL, folder ? folder : call->operands[0], &call->arena);
    for (const char *const *name = CHOICES("host", "with", "clock", "corner"); *name; name++) {
        if (option_given(call, *name))
            print_message(call->report,
                          "warning: --%s is no part of a board, so it is not saved; give it to "
                          "each command",
                          *name);
        for (const char **value = option_list(call, *name); *value; value++)
            end = argument_insert(end, *name, *value, &call->arena);
    }
    return list;
}

static bool save_copy(struct call *call)
{
    if (!check_target(call) || !card_open(call) || !check_not_own_folder(call) ||
        !rigging_open_plan(call))
        return false;
    const struct copy_config config = {
        .board = call->card.board,
        .netlist = call->card.netlist,
        .plan = call->plan,
        .folder = option_value(call, "output"),
        .name = option_value(call, "as"),
        .rom_folder = call->rom_folder,
        .is_shared = option_given(call, "share"),
    };
    call_heed_cancel(call); /* it is soon done, and must not stop half way */
    struct copy copy = {0};
    bool ok = copy_save(&copy, &config, &call->diag);
    if (ok)
        report_copy(call->report, &config, &copy, list_arguments(call),
                    config.folder ? NULL : option_value(call, "plan"));
    copy_finish(&copy);
    return ok;
}

const struct command copy_command = {
    .name = "copy",
    .operands = "BOARD",
    .summary = "Save a board with your edits, its plan and its firmware",
    .description = "Writes a folder that every command takes as its BOARD. The edits that you give "
                   "become a revision there, which is the default. Later, --in-place saves more "
                   "edits in the same folder.",
    .examples = EXAMPLES("copy pcb42730 -o my-dialler --rev uncut --value R1=470",
                         "copy my-dialler --in-place --add R9=R:10k --jumper R9.1,Q1.B "
                         "--jumper R9.2,GND"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&copy_options, &board_options),
    .run = save_copy,
};
