#include "api/call/simulation.h"

#include "api/call/engine.h"
#include "api/call/options.h"
#include "host/assembler/assemble.h"

/* Seeds are shown in JSON, whose readers keep whole numbers exactly only up to here. */
#define LARGEST_SEED ((INT64_C(1) << 53) - 1)

/* Choices are in the order of `enum power_up` and `enum floating_read`. */
const struct option_group simulation_options = {
    "Simulation",
    OPTIONS({.name = "power-up",
             .choices = CHOICES("x", "0", "1", "random"),
             .help = "what flip-flops and memories hold at first (default x, unknown)"},
            {.name = "seed", .value = "N", .help = "for --power-up random (default 1)"},
            {.name = "floating",
             .choices = CHOICES("ff", "00", "hold"),
             .help = "what the Z80 reads from undriven data lines (default ff)"},
            {.name = "charge-hold",
             .value = "TIME",
             .help = "how long a released line keeps its level (default 500ns)"},
            {.name = "no-skip", .help = "move the pins in every cycle; slower, same results"}),
};

const struct option_group code_options = {
    "Code",
    OPTIONS({.name = "reg",
             .value = "R=HEX",
             .repeats = true,
             .help = "set registers first: A=01 or A=01,BC=021E"},
            {.name = "rom-dir",
             .value = "FOLDER",
             .help = "where the host's system ROMs are (default $SIDEPORT_ROMS)"}),
};

bool simulation_configure(struct computer_config *config, struct call *call,
                          const struct card *card)
{
    *config = (struct computer_config){
        .netlist = card->netlist,
        .machine = {.host = card->host, .rom_dir = option_value(call, "rom-dir")},
        .sim = SIM_OPTIONS_DEFAULT,
        .floating = option_choice(call, "floating"),
        .interrupted = call->surroundings->cancelled,
        .no_skip = option_given(call, "no-skip"),
    };
    config->sim.corner = card->corner;
    config->sim.power_up = option_choice(call, "power-up");
    int64_t seed = (int64_t)config->sim.seed;
    if (!option_integer(call, "seed", 0, LARGEST_SEED, &seed))
        return false;
    config->sim.seed = (uint64_t)seed;
    return option_duration(call, "charge-hold", &config->sim.charge_hold) &&
           engine_configure(config, call);
}

bool simulation_set_registers(struct z80_registers *registers, struct call *call)
{
    size_t at = 0;
    for (const char *setting; (setting = option_next(call, "reg", &at));) {
        if (!z80_set_registers(setting, registers, &call->diag))
            return diag_prefix(&call->diag, "--reg");
    }
    return true;
}
