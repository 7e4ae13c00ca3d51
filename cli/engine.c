#include "cli/engine.h"

#include "cli/options.h"
#include "sim/verilator/engine.h"

enum {
    ENGINE_EVENT,
    ENGINE_VERILATOR,
};

const struct option_group engine_options = {
    "Engine",
    OPTIONS({.name = "engine",
             .choices = CHOICES("event", "verilator"),
             .help = "what evaluates the chips; Verilator has no delays and no unknowns"}),
};

bool engine_configure(struct computer_config *config, struct call *call)
{
    /* A board without a connector is for the computer to refuse. */
    if (option_choice(call, "engine") != ENGINE_VERILATOR || config->netlist->connector == NO_INDEX)
        return true;
    if (option_given(call, "power-up") && config->sim.power_up == POWER_UP_X)
        return diag_fail(&call->diag, "--engine verilator has no unknown level to power up with; "
                                      "use --power-up 0 or 1");
    if (config->sim.power_up == POWER_UP_X)
        config->sim.power_up = POWER_UP_0;
    struct sim_config card = {.netlist = config->netlist, .options = config->sim, .hosted = true};
    config->sim.engine = call->engine = engine_create(&card, NULL, &call->diag);
    return call->engine || diag_prefix(&call->diag, "--engine verilator");
}
