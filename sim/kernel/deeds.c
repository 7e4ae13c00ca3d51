#include "sim/kernel/deeds.h"

#include "sim/analog/coupling.h"
#include "sim/elements/block.h"
#include "sim/elements/gate.h"

static size_t island_count(const struct sim *sim)
{
    return sim->analog->circuits.count;
}

/* The origin of the last edge at the island's inlets. */
static ps_t island_origin(const struct sim *sim, const struct coupling *coupling)
{
    return coupling->cause == NO_INDEX ? PS_LONG_AGO : sim->nodes[coupling->cause].origin;
}

static bool island_began_change_at(const struct sim *sim, const struct coupling *coupling,
                                   ps_t time)
{
    for (size_t i = 0; i < coupling->island.circuit->sense_count; i++) {
        uint32_t driver = coupling->drivers[i].plain;
        if (driver != NO_INDEX && sim->drivers[driver].origin == time &&
            sim->drivers[driver].cause == NO_INDEX)
            return true;
    }
    return false;
}

/* To the kernel, a slow island's crossing is a stimulus of its own. */
static ps_t before_islands(const struct sim *sim, ps_t origin)
{
    for (size_t i = 0; i < island_count(sim);) {
        const struct coupling *coupling = &sim->analog->couplings[i++];
        if (!coupling->island.circuit->feeds_logic)
            continue;
        ps_t earlier = island_origin(sim, coupling);
        if (earlier < origin && island_began_change_at(sim, coupling, origin)) {
            origin = earlier;
            i = 0;
        }
    }
    return origin;
}

/* An output that is on drives its line, even if it is not known with what. */
static bool surely_drives(const struct driver *driver, enum level level)
{
    if (level != LEVEL_X)
        return true;
    if (!driver->element || !driver->output || driver->output->open_collector)
        return false;
    return !driver->output->enable.length || driver_enable(driver) == LEVEL_1;
}

static uint8_t data_lines_of(const struct driver *driver)
{
    return (uint8_t)(driver->reaches >> LINE_D0);
}

struct data_drive deeds_data_drive(const struct sim *sim)
{
    struct data_drive drive = {0};
    for (size_t i = 0; i < sim->bridging_count; i++) {
        const struct driver *driver = &sim->drivers[sim->bridging[i]];
        if (driver->target != LEVEL_Z)
            *(surely_drives(driver, driver->target) ? &drive.sure : &drive.unsure) |=
                data_lines_of(driver);
    }
    return drive;
}

ps_t deeds_origin_of(const struct sim *sim, uint32_t net)
{
    return before_islands(sim, sim->nodes[sim->sense_node[net]].origin);
}

static bool stems_from(const struct sim *sim, ps_t origin, ps_t from, ps_t to)
{
    if (origin < from)
        return false;
    origin = before_islands(sim, origin);
    return from <= origin && origin < to;
}

bool deeds_timer_pending(const struct sim *sim, ps_t from, ps_t to)
{
    for (uint32_t i = 1; i <= sim->blocking_timers.count; i++) {
        const struct timer *timer = &sim->timers[sim->blocking_timers.heap[i].id];
        ps_t origin = PS_LONG_AGO; /* an oscillator's edges answer nothing */
        if (timer->fire == kernel_fade && ((const struct node *)timer->context)->listener_count)
            origin = ((const struct node *)timer->context)->origin;
        else if (timer->fire == coupling_fire)
            origin = island_origin(sim, timer->context);
        if (stems_from(sim, origin, from, to))
            return true;
    }
    return false;
}

bool deeds_pending(const struct sim *sim, ps_t from, ps_t to)
{
    for (uint32_t i = 1; i <= sim->events.count; i++) {
        if (stems_from(sim, sim->drivers[sim->events.heap[i].id].origin, from, to))
            return true;
    }
    return deeds_timer_pending(sim, from, to);
}

static void tell(const struct sim *sim, struct deed deed)
{
    deed.origin = before_islands(sim, deed.origin);
    sim->lines.deed_heard(sim->lines.deed_context, &deed);
}

void deeds_tell_store(const struct sim *sim, uint32_t storage, ps_t origin, bool sure)
{
    tell(sim,
         (struct deed){.kind = DEED_STORE, .origin = origin, .sure = sure, .storage = storage});
}

void deeds_tell_drive(const struct sim *sim, uint32_t driver, enum level level)
{
    const struct driver *output = &sim->drivers[driver];
    /* A new byte from an output that was on already is no new drive. */
    if (!data_lines_of(output) || (level_known(output->level) && level != LEVEL_Z))
        return;
    tell(sim, (struct deed){.kind = level == LEVEL_Z ? DEED_LET_GO : DEED_DRIVE,
                            .origin = output->origin,
                            .sure = surely_drives(output, level),
                            .lines = data_lines_of(output)});
}
