/*
 * The rule that a three-state net must be driven while it matters: while it addresses a memory that
 * is read or written, or decides a clock or an enable. Data may float.
 */
#include "verify/lint/logic_rules.h"

/* The inputs of one chip that are left open. */
struct open_inputs {
    struct finding_site inputs, drivers;
};

/* Where the bus is not known, the pins of a connector stand for its lines. */
static bool is_edge_pin(const struct equations *equations, const struct variable *variable)
{
    const struct netlist *netlist = equations->netlist;
    if (equations->host || variable->origin != ORIGIN_UNKNOWN || variable->net == NO_INDEX)
        return false;
    const struct net *net = &netlist->nets[variable->net];
    bool on_edge = false;
    for (size_t i = 0; i < net->pin_count; i++) {
        const struct part *part = netlist->components[net->pins[i].component].part;
        if (part->kind == PART_OPAQUE && !part_is_header(part))
            return false;
        on_edge |= part->kind == PART_OPAQUE;
    }
    return on_edge && !drivers_of(netlist, variable->net).pin_count;
}

static enum fate free_unless_unknown(const void *context, uint32_t index)
{
    const struct equations *equations = context;
    const struct variable *variable = &equations->variables[index];
    if (variable->start <= START_1)
        return variable->start == START_1 ? FATE_1 : FATE_0;
    bool is_free = variable->start == START_UNSET ||
                   variable->origin & (ORIGIN_LINE | ORIGIN_FLOATING) ||
                   is_edge_pin(equations, variable);
    return is_free ? FATE_EITHER : FATE_KEPT;
}

/* Only in the state after reset, since software need not ever reach any other. */
static bool happens(struct equations *equations, bdd_t function)
{
    struct view running = {.high = equations->bus->reset | equations->bus->bus_grant};
    function =
        equations_view(equations, bdd_and(equations->bdds, function, equations->on_bus), running);
    return bdd_narrow(equations->bdds, function, free_unless_unknown, equations) == BDD_1;
}

/* Notes each floating net that can change `function` while `when` holds. */
static void find_open(struct equations *equations, bdd_t function, bdd_t when, uint32_t component,
                      uint64_t signals, struct open_inputs *open)
{
    struct bdds *bdds = equations->bdds;
    struct finding_site pins = {0};
    site_add_signals(&pins, equations->netlist, component, signals);
    size_t count;
    uint32_t *support = bdd_support(bdds, function, &count);
    for (size_t i = 0; i < count; i++) {
        const struct variable *variable = &equations->variables[support[i]];
        /* An unknown bus may well turn on one of several outputs whenever it matters. */
        if (variable->origin != ORIGIN_FLOATING ||
            (!equations->host && drivers_of(equations->netlist, variable->net).pin_count > 1) ||
            !happens(equations, bdd_and(bdds, bdd_sensitivity(bdds, function, support[i]), when)))
            continue;
        site_add_drivers(&open->drivers, equations->netlist, variable->net);
        for (size_t k = 0; k < pins.pin_count; k++) {
            bdd_t level =
                equation_of_net(equations, netlist_net_of(equations->netlist, pins.pins[k]));
            if (bdd_possible(bdd_sensitivity(bdds, level, support[i])))
                finding_site_add(&open->inputs, pins.pins[k]);
        }
    }
    free(support);
}

/* With no known bus to tell, a memory that is always on is not taken to be always read. */
static bdd_t when_read(struct equations *equations, uint32_t component)
{
    if (equations->host)
        return bdd_and_not(equations->bdds, memory_answers(equations, component),
                           equation_of_levels(equations, equations->bus->read, LINES_ALL));
    const struct logic *logic = &equations->netlist->components[component].part->logic;
    bdd_t on =
        logic->output_count ? equation_of_enable(equations, component, logic->outputs) : BDD_0;
    return on == BDD_1 ? BDD_0 : on;
}

static void find_open_addresses(struct equations *equations, uint32_t component,
                                struct open_inputs *open)
{
    const struct logic_memory *memory =
        equations->netlist->components[component].part->logic.memory;
    bdd_t read = when_read(equations, component);
    bdd_t written = equation_of(equations, component, &memory->write);
    for (unsigned i = 0; i < 2 * memory->address_bits; i++) {
        if (i % 2 && !memory->write.length)
            continue;
        unsigned signal = (i % 2 ? memory->write_address : memory->read_address)[i / 2];
        find_open(equations, equation_of_signal(equations, component, signal),
                  i % 2 ? written : read, component, BIT(signal), open);
    }
}

static void report(struct linter *linter, uint32_t component, const struct open_inputs *open)
{
    struct finding_site site = open->inputs;
    site.net = netlist_net_of(linter->netlist, site.pins[0]);
    const char *ref = linter->netlist->components[component].ref;
    lint_add(linter, SEVERITY_WARNING, "floating_input", &site,
             "nothing drives %s while the three-state output%s %s %s off, and %s depends on %s at "
             "such times%s. Add pull resistors, or keep the output%s on",
             lint_signals(linter, &site), open->drivers.pin_count > 1 ? "s" : "",
             lint_pins(linter, &open->drivers), open->drivers.pin_count > 1 ? "are" : "is", ref,
             site.pin_count > 1 ? "them" : "it",
             linter->host ? "" : ", unless the computer never makes that mix of signals",
             open->drivers.pin_count > 1 ? "s" : "");
}

void lint_open_three_states(struct linter *linter, struct equations *equations)
{
    const struct netlist *netlist = linter->netlist;
    size_t next = 0;
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        struct open_inputs open = {0};
        if (chip_works(&netlist->components[i]) && netlist->components[i].part->logic.memory)
            find_open_addresses(equations, i, &open);
        for (; linter->host && next < equations->control_count &&
               equations->controls[next].component == i;
             next++) {
            const struct control *control = &equations->controls[next];
            find_open(equations, control->active, control->heeded, i, control->signals, &open);
        }
        if (open.inputs.pin_count)
            report(linter, i, &open);
    }
}
