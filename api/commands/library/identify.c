/* sideport identify: what is this file, and which system ROMs do I lack? */
#include "api/call/call.h"
#include "report/library/library.h"

static const struct option_group identify_options = {
    "Identify",
    OPTIONS({.name = "rom-dir", .value = "FOLDER", .help = "say which system ROMs this holds"}),
};

static bool tell_files(struct call *call)
{
    if (!claim_inputs(call, call->operands, call->operand_count))
        return false;
    const char *rom_folder = option_value(call, "rom-dir");
    struct identification found = {0};
    bool ok = identify_files(&found, call->operands, call->operand_count, rom_folder,
                             call->surroundings, &call->diag);
    if (ok)
        report_identities(call->report, &found, rom_folder);
    identification_finish(&found);
    return ok;
}

const struct command identify_command = {
    .name = "identify",
    .operands = "[FILE...]",
    .summary = "Tell what files are, and which system ROMs are missing",
    .description =
        "Names each file as a board, design, plan, ROM, program, disk, capture or table, "
        "and gives its reader's message if it cannot be used. The exit status is 0 even "
        "then. lamp.net is in the manual's docs/examples.",
    .examples = EXAMPLES("identify lamp.net", "identify --rom-dir ."),
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&identify_options),
    .run = tell_files,
};
