#include "api/call/engine.h"

#include "api/call/context.h"
#include "api/call/options.h"
#include "base/core/memory.h"
#include "netlist/nets/unknowns.h"
#include "report/core/print.h"
#include "sim/verilator/engine.h"

enum {
    ENGINE_EVENT,
    ENGINE_VERILATOR,
};

const struct option_group engine_options = {
    "Engine",
    OPTIONS({.name = "engine",
             .choices = CHOICES("event", "verilator"),
             .help = "what simulates the chips; Verilator has no delays and no unknown levels"}),
};

/* Returns whether it has warned. */
static bool warn_of_unknown_chips(struct call *call, const struct netlist *netlist)
{
    struct unknowns *unknowns = unknowns_find(netlist);
    unknown_set chips = unknowns_heard(unknowns);
    char *names = unknowns_name(unknowns, chips);
    if (chips)
        print_message(call->report,
                      "warning: Verilator has no unknown level, and so cannot follow what %s may "
                      "be driving; the event engine is used instead",
                      names);
    free(names);
    unknowns_destroy(unknowns);
    return chips != 0;
}

bool engine_configure(struct computer_config *config, struct call *call)
{
    /* A board without a connector is for the computer to refuse. */
    if (option_choice(call, "engine") != ENGINE_VERILATOR || config->netlist->connector == NO_INDEX)
        return true;
    if (option_given(call, "power-up") && config->sim.power_up == POWER_UP_X)
        return diag_fail(&call->diag, "--engine verilator has no unknown level to power up with; "
                                      "use --power-up 0 or 1");
    if (warn_of_unknown_chips(call, config->netlist))
        return true;
    if (config->sim.power_up == POWER_UP_X)
        config->sim.power_up = POWER_UP_0;
    struct sim_config card = {.netlist = config->netlist, .options = config->sim, .hosted = true};
    call_expect_cancel(call);
    config->sim.engine = call->engine = engine_create(&card, NULL, call->surroundings, &call->diag);
    return call->engine || diag_prefix(&call->diag, "--engine verilator");
}
