/* sideport crosscheck: do other simulators agree? */
#include "api/call/call.h"
#include "report/trials/trials.h"

#define MAX_VERILOG_BYTES (256 * MEBIBYTE)

static const struct option_group crosscheck_options = {
    "Crosscheck",
    OPTIONS({.name = "against",
             .choices = CHOICES("all", "icarus", "verilator", "ngspice"),
             .repeats = true,
             .help = "the simulators to ask (default all)"},
            {.name = "verilog",
             .value = "FILE",
             .help = "use this edited export in place of a fresh one"},
            {.name = "for", .value = "TIME", .help = "how long a PROGRAM runs (default 5ms)"},
            {.name = "boot", .help = "with no PROGRAM, boot the system ROMs"},
            {.name = "rom-dir",
             .value = "FOLDER",
             .help = "where the host's system ROMs are (default $SIDEPORT_ROMS)"},
            {.name = "steps",
             .value = "N",
             .help = "how many random inputs a board without a connector gets (default 2000)"},
            {.name = "seed",
             .value = "N",
             .help = "chooses those inputs, and the data bytes (default 1)"},
            {.name = "power-up",
             .choices = CHOICES("x", "0", "1"),
             .help = "what flip-flops and memories hold at first (default x, unknown)"},
            {.name = "charge-hold",
             .value = "TIME",
             .help = "how long a released line keeps its level (default 500ns)"}),
};

struct inputs {
    struct program *program;
    char *verilog;
};

static void choose_witnesses(struct crosscheck_config *config, struct call *call)
{
    for (enum witness witness = 0; witness < WITNESS_COUNT; witness++) {
        config->left_out[witness] = option_given(call, "against");
        for (const char **name = option_list(call, "against"); *name; name++)
            config->left_out[witness] &= !text_equal_nocase(*name, "all") &&
                                         !text_equal_nocase(*name, witness_name(witness));
    }
}

static bool read_files(struct inputs *inputs, struct call *call)
{
    const char *program = call->operand_count > 1 ? call->operands[1] : NULL;
    const char *verilog = option_value(call, "verilog");
    if (program) {
        warn_of_hidden_file(call, program);
        inputs->program = firmware_find(call->card.board, program, &call->diag);
    }
    if (program && !(inputs->program && claim_includes(call, inputs->program)))
        return false;
    if (verilog)
        inputs->verilog = file_read_text(verilog, MAX_VERILOG_BYTES, &call->diag);
    return !verilog || inputs->verilog;
}

static bool configure(struct crosscheck_config *config, struct inputs *inputs, struct call *call)
{
    bool is_bare = false;
    int64_t steps = CROSSCHECK_DEFAULT_STEPS;
    if (!card_open_or_part(call, &is_bare) || !simulation_configure(&config->computer, call) ||
        !option_duration(call, "for", &config->duration) ||
        !option_integer(call, "steps", 1, CROSSCHECK_MAX_STEPS, &steps) ||
        !read_files(inputs, call))
        return false;
    if (option_given(call, "for") && !inputs->program && !option_given(call, "boot"))
        return diag_fail(&call->diag, "--for limits a PROGRAM, and none is given");
    if (option_given(call, "steps") && call->card.netlist->connector != NO_INDEX)
        return diag_fail(&call->diag, "--steps is for a board without a bus connector; to choose "
                                      "this one's cycles, give a PROGRAM");
    config->computer.machine.program = inputs->program;
    config->boots = option_given(call, "boot");
    config->steps = (size_t)steps;
    config->verilog = inputs->verilog;
    choose_witnesses(config, call);
    return true;
}

static bool compare(const struct crosscheck_config *config, struct crosscheck_report *result,
                    struct call *call)
{
    call_expect_cancel(call);
    if (!crosscheck_run(config, result, &call->diag)) {
        call_heed_cancel(call); /* the message says which program was stopped */
        return config->verilog &&
               diag_prefix(&call->diag, "with %s as card.v", option_value(call, "verilog"));
    }
    if (crosscheck_verdict(result) == CROSSCHECK_NOT_COMPARED) {
        report_nothing_compared(&call->diag, call->operands[0], result);
        return false;
    }
    report_card(call->report, card_heading(call));
    report_crosscheck(call->report, config, result);
    call->card_failed = crosscheck_failed(result);
    return true;
}

static bool crosscheck(struct call *call)
{
    struct inputs inputs = {0};
    struct crosscheck_config config = {.duration = CROSSCHECK_DEFAULT_DURATION,
                                       .surroundings = call->surroundings};
    struct crosscheck_report result = {0};
    bool ok = configure(&config, &inputs, call) && compare(&config, &result, call);
    crosscheck_report_finish(&result);
    free(inputs.verilog);
    program_destroy(inputs.program);
    return ok;
}

const struct command crosscheck_command = {
    .name = "crosscheck",
    .operands = "BOARD-OR-PART [PROGRAM]",
    .summary = "Compare sideport's results with Icarus, Verilator and ngspice",
    .description =
        "Each simulator gets the same bus cycles: those of PROGRAM, or else some at every port and "
        "all over memory. A board without a connector, or a bare part, gets random inputs. Icarus "
        "must match every change to the picosecond, Verilator the settled levels, and ngspice the "
        "analog parts. Exits 1 if one disagrees, and 2 if nothing could be compared.",
    .examples = EXAMPLES("crosscheck pcb42730 --rev uncut --against icarus",
                         "crosscheck pcb42730 program.asm --for 1ms"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&crosscheck_options, &board_options),
    .run = crosscheck,
};
