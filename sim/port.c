#include "sim/links.h"

struct sim_port *sim_port(struct sim *sim)
{
    return &sim->port;
}

void sim_port_rearm(struct sim *sim)
{
    sim->port.drove = 0;
    for (size_t i = 0; i < sim->bridging_count; i++) {
        const struct driver *driver = &sim->drivers[sim->bridging[i]];
        if (driver->level != LEVEL_Z)
            sim->port.drove |= driver->reaches;
    }
}

ps_t sim_line_settles(const struct sim *sim, enum bus_line line)
{
    const struct node *node = &sim->nodes[sim->drivers[line].node];
    ps_t settles = node->changed_at;
    struct reach reach = {.sim = sim, .node = node};
    for (uint32_t id; (id = reach_next(&reach)) != NO_INDEX;) {
        const struct driver *driver = &sim->drivers[id];
        if (driver->target != driver->level && driver->target != LEVEL_Z)
            settles = ps_max(settles, queue_time_of(&sim->events, id));
    }
    return settles;
}

void sim_line_site(const struct sim *sim, enum bus_line line, bool drivers,
                   struct finding_site *site)
{
    if (sim->drivers[line].node == NO_INDEX)
        return;
    struct reach reach = {.sim = sim, .node = &sim->nodes[sim->drivers[line].node]};
    for (uint32_t id; drivers && (id = reach_next(&reach)) != NO_INDEX;) {
        const struct driver *driver = &sim->drivers[id];
        if (id >= LINE_COUNT && (driver->level != LEVEL_Z || driver->target != LEVEL_Z))
            finding_site_add(site, driver->pin);
    }
    finding_site_add(site, sim->drivers[line].pin);
}

bool sim_lines_traced(const struct sim *sim)
{
    return (sim->tracing && sim->lines_changed) || sim->stimulus_changed;
}

bool sim_timer_running(const struct sim *sim)
{
    return sim->blocking_timers.count > 0;
}
