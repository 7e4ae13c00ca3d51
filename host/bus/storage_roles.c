#include "host/bus/storage_roles.h"

#include "host/bus/schedule.h"

uint64_t host_clock_sources(const struct host_desc *host)
{
    return plan_clock_lines(host) | CONE_OSCILLATOR;
}

uint64_t host_io_selects(const struct host_desc *host)
{
    return (BIT(LINE_IORQ_N) | BIT(LINE_PIN_40)) & ~host_clock_sources(host);
}

uint64_t host_strobes(const struct host_desc *host)
{
    return host_io_selects(host) | LINES_MEMORY_SELECT | LINES_READ_WRITE;
}

bool cone_is_select(const struct host_desc *host, struct cone cone)
{
    return cone.direct & LINES_ADDRESS && cone.any & host_strobes(host);
}

uint64_t lines_feeding(const struct cones *cones, uint32_t net)
{
    uint64_t lines = 0;
    for (const struct influence *way = cones_into(cones, net); way; way = way->next_into)
        lines |= cones->nets[way->from].direct;
    return lines;
}

uint64_t storage_inputs(const struct netlist *netlist, const struct sim_storage *storage,
                        bool with_data)
{
    const struct logic *logic = &netlist->components[storage->component].part->logic;
    const struct logic_bit *bit = storage_bit(netlist, storage);
    if (bit)
        return logic_cone(logic, bit_controls(bit) | (with_data ? bit->next.support : 0));
    /* A loop's gates may be any of the chip's. */
    return logic->memory ? logic_cone(logic, logic->memory->write.support) : ~UINT64_C(0);
}

struct storage_role storage_role_of(const struct cones *cones, const struct host_desc *host,
                                    const struct sim_storage *storage)
{
    const struct logic *logic = &cones->netlist->components[storage->component].part->logic;
    const struct logic_bit *bit = storage_bit(cones->netlist, storage);
    uint32_t loop = storage_loop_net(cones->netlist, storage);
    struct storage_role role = {.is_loop = loop != NO_INDEX};
    if (!role.is_loop)
        role.controls = bit ? bit_controls(bit) : logic->memory->write.support;
    role.cone = role.is_loop ? cones->nets[loop]
                             : cone_of_signals(cones, storage->component, role.controls);
    uint64_t of_a_cycle = host_strobes(host) | LINES_ADDRESS;
    role.follows = !((role.is_loop ? lines_feeding(cones, loop) : role.cone.direct) & of_a_cycle);
    role.free_running = role.cone.any & host_clock_sources(host) || !(role.cone.any & of_a_cycle);
    return role;
}
