/* sideport assemble: what does this source give? */
#include "api/call/call.h"
#include "report/run/run.h"

static const struct option_group assemble_options = {
    "Assemble",
    OPTIONS({.name = "output",
             .letter = 'o',
             .value = "FILE",
             .help = "write the bytes, from the lowest address to the highest"}),
};

static bool check_names(struct call *call, const char *source, const char *output)
{
    if (!program_is_source(source))
        return diag_fail(&call->diag, "%s: assemble takes a source; name it .asm, .z80 or .s",
                         source);
    return !output || !(program_is_text(output) || path_has_extension(output, ".gz")) ||
           diag_fail(&call->diag, "%s: assemble writes plain bytes; name it .bin, .com or .rom",
                     output);
}

static bool assemble(struct call *call)
{
    const char *source = call->operands[0];
    const char *output = option_value(call, "output");
    if (!check_names(call, source, output) || !claim_input(call, source))
        return false;
    struct program *program = program_load(source, PROGRAM_NO_ORIGIN, &call->diag);
    bool ok = program && claim_includes(call, program) && claim_output(call, output) &&
              (!output || output_write_file(output, program->bytes, program->size, &call->diag));
    if (ok)
        report_assembly(call->report, program);
    if (ok && output)
        report_file(call->report, output);
    program_destroy(program);
    return ok;
}

const struct command assemble_command = {
    .name = "assemble",
    .operands = "FILE",
    .summary = "Assemble a Z80 source, and list its labels",
    .description = "Checks a source without running it. With --json it gives each line's address "
                   "and bytes too. You need not assemble a source to run it: every command that "
                   "takes a program takes a source.",
    .examples = EXAMPLES("assemble homebrew-rom.asm -o homebrew-rom.bin"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&assemble_options),
    .run = assemble,
};
