#include "sim/analog/analog.h"

#include "sim/analog/coupling.h"

#include <math.h>

#define LONGEST_RUN_OUT (100 * PS_PER_MS)
/* Finer than this, a reading is rounding and leakage. */
#define VOLTS_GRAIN 1e-6
#define AMPS_GRAIN 1e-9

static struct placement place_of(const struct sim *sim, struct gauge gauge)
{
    const struct circuits *circuits = &kernel_analog(sim)->circuits;
    return (gauge.quantity == QUANTITY_VOLTS ? circuits->nets : circuits->components)[gauge.index];
}

bool analog_has(const struct sim *sim, struct gauge gauge)
{
    return place_of(sim, gauge).circuit != NO_INDEX &&
           (gauge.quantity != QUANTITY_CLOSED ||
            sim_netlist(sim)->components[gauge.index].part->kind == PART_RELAY);
}

static double read_gauge(const struct sim *sim, const struct island *island, struct gauge gauge)
{
    const struct circuit *circuit = island->circuit;
    if (gauge.quantity == QUANTITY_CLOSED) {
        size_t relay = 0;
        while (circuit->relays[relay].component != gauge.index)
            relay++;
        return island->armatures[relay].closed[true];
    }
    uint32_t index = place_of(sim, gauge).index;
    bool volts = gauge.quantity == QUANTITY_VOLTS;
    struct measure measure = {0};
    if (volts)
        measure.plus = circuit->senses[index].terminal;
    else
        measure = circuit->members[index].amps;
    double grains = volts ? 1 / VOLTS_GRAIN : 1 / AMPS_GRAIN;
    return round(island_measure(island, measure, kernel_now(sim)) * grains) / grains + 0.0;
}

bool analog_read(const struct sim *sim, struct gauge gauge, double *value)
{
    if (!analog_has(sim, gauge))
        return false;
    const struct island *island =
        &kernel_analog(sim)->couplings[place_of(sim, gauge).circuit].island;
    if (!island->fault)
        *value = read_gauge(sim, island, gauge);
    return !island->fault;
}

bool analog_near_relay(const struct sim *sim, uint32_t net)
{
    const struct circuits *circuits = &kernel_analog(sim)->circuits;
    uint32_t circuit = circuits->nets[net].circuit;
    return circuit != NO_INDEX && circuits->items[circuit].relay_count > 0;
}

void analog_watch(struct sim *sim, const struct analog_watch *watch)
{
    struct coupling *coupling = &kernel_analog(sim)->couplings[place_of(sim, watch->gauge).circuit];
    *ARENA_PUSH(coupling->island.circuit->arena, coupling->watchers, coupling->watcher_count) =
        (struct gauge_watcher){*watch, NAN};
    coupling_expose(sim, coupling, watch->for_trace);
    /* From here on it has to stop at every step. */
    if (island_due(&coupling->island, true) != PS_NEVER) {
        island_advance(&coupling->island, kernel_now(sim));
        kernel_start_timer(sim, coupling->timer, island_due(&coupling->island, true));
    }
}

void coupling_tell_watchers(const struct sim *sim, struct coupling *coupling)
{
    for (size_t i = 0; i < coupling->watcher_count && !coupling->island.fault; i++) {
        struct gauge_watcher *watcher = &coupling->watchers[i];
        const struct analog_watch *watch = &watcher->watch;
        if (watch->for_trace && !kernel_present(sim)->tracing) {
            watcher->shown = NAN;
            continue;
        }
        double value = read_gauge(sim, &coupling->island, watch->gauge);
        if (value != watcher->shown)
            watch->changed(watch->context, watch->id, kernel_now(sim), value);
        watcher->shown = value;
    }
}

static bool relay_moving(const struct sim *sim)
{
    const struct analog *analog = kernel_analog(sim);
    for (size_t i = 0; i < analog->circuits.count; i++) {
        const struct island *island = &analog->couplings[i].island;
        if (island->circuit->relay_count && island_due(island, false) != PS_NEVER)
            return true;
        for (size_t k = 0; k < island->circuit->exchange_count; k++) {
            const struct loop *loop = &analog->couplings[i].loops[k];
            if (loop->has_moved && loop->last_change > 0 &&
                kernel_now(sim) - loop->last_change < LOOP_DEBOUNCE)
                return true;
        }
    }
    return false;
}

void analog_let_relays_rest(struct sim *sim)
{
    ps_t end = kernel_now(sim) + LONGEST_RUN_OUT;
    sim_set_tracing(sim, false);
    while (relay_moving(sim) && kernel_now(sim) < end)
        sim_run_until(sim, kernel_now(sim) + LOOP_DEBOUNCE);
    sim_finish(sim);
}
