#include "sim/elements/elements.h"

#include "sim/elements/chip_reports.h"

#include <string.h>

uint64_t gate_spread(const struct gate_type *type, uint64_t inputs)
{
    uint64_t signals = 0;
    for (unsigned i = 0; i < type->input_count; i++)
        signals |= (inputs >> i & 1) << type->signal[i];
    return signals;
}

struct levels gate_signals(const struct gate_type *type, struct levels inputs)
{
    struct levels signals = {gate_spread(type, inputs.value), gate_spread(type, inputs.unknown)};
    logic_update_nodes(type->logic, &signals);
    return signals;
}

uint64_t driver_inputs(const struct driver *driver)
{
    const struct element *element = driver->element;
    if (element->gate)
        return BIT(element->gate->input_count) - 1;
    const struct logic_output *output = driver->output;
    return element->block->pins &
           logic_cone(element->block->logic, output->function.support | output->enable.support);
}

enum level driver_enable(const struct driver *driver)
{
    const struct element *element = driver->element;
    struct levels signals =
        element->gate ? gate_signals(element->gate, element->signals) : element->signals;
    return expr_eval(&driver->output->enable, signals);
}

enum level gate_level(const struct gate_type *type, struct levels inputs)
{
    return logic_output_level(type->output, gate_signals(type, inputs));
}

ps_t gate_delay(const struct sim *sim, const struct element *gate, uint64_t changed,
                enum level target)
{
    return logic_delay(gate->gate->output, kernel_config(sim)->options.corner,
                       gate_spread(gate->gate, changed), (struct levels){0}, gate->output->level,
                       target);
}

void gate_switched(struct sim *sim, struct element *gate, uint64_t changed)
{
    ps_t width = kernel_now(sim) - gate->switched_at;
    uint64_t before = gate->switched_by;
    gate->switched_at = kernel_now(sim);
    gate->switched_by = changed;
    if (width >= RUNT_WIDTH)
        return;
    const struct gate_type *type = gate->gate;
    uint64_t enable_pins = logic_cone(type->logic, type->output->enable.support);
    report_glitch(sim, gate->component, gate_spread(type, before) & enable_pins,
                  gate_spread(type, changed) & enable_pins, width, gate->output);
}

/* Lists the pins that the output depends on; false if it depends on more than a few pins. */
static bool find_inputs(struct gate_type *type)
{
    const struct logic *logic = type->logic;
    uint64_t cone =
        logic_cone(logic, type->output->function.support | type->output->enable.support);
    for (size_t i = 0; i < logic->node_count; i++)
        cone &= ~BIT(logic->nodes[i].signal);
    for (; cone; cone &= cone - 1) {
        unsigned signal = lowest_bit(cone);
        if (logic->signals[signal].pin < 0 || type->input_count == GATE_MAX_INPUTS)
            return false;
        type->signal[type->input_count++] = (uint8_t)signal;
    }
    return type->input_count > 0;
}

static void tabulate_delays(struct gate_type *type, enum corner corner)
{
    type->same_delays = true;
    for (unsigned input = 0; input < type->input_count; input++) {
        for (enum level from = LEVEL_0; from <= LEVEL_Z; from++) {
            for (enum level to = LEVEL_0; to <= LEVEL_Z; to++) {
                if (from != to)
                    type->delay[input][from][to] =
                        logic_delay(type->output, corner, BIT(type->signal[input]),
                                    (struct levels){0}, from, to);
            }
        }
        type->same_delays &= !memcmp(type->delay[input], type->delay[0], sizeof type->delay[0]);
    }
}

const struct gate_type *gate_type_create(struct arena *arena, const struct logic *logic,
                                         const struct logic_output *output, enum corner corner)
{
    for (size_t i = 0; i < output->arc_count; i++) {
        if (output->arcs[i].when.length)
            return NULL;
    }
    struct gate_type type = {.logic = logic, .output = output};
    if (output->access_from || !find_inputs(&type))
        return NULL;
    for (uint64_t inputs = 0; inputs < BIT(type.input_count); inputs++)
        type.level[inputs] = (uint8_t)gate_level(&type, (struct levels){.value = inputs});
    tabulate_delays(&type, corner);
    return arena_copy(arena, &type, 1, sizeof type);
}
