/* A few parts on a bench, with the nets A and B in the test's hands. */
#ifndef TESTS_ANALOG_BENCH_H
#define TESTS_ANALOG_BENCH_H

#include "sim/analog/analog.h"
#include "tests/netlist/boards.h"

#include <math.h>

#define ASSERT_NEAR(value, expected, share)                                                        \
    ck_assert_double_eq_tol(value, expected, fabs((double)(expected) * (share)))

static inline const struct netlist *wired(const char *parts, const char *nets)
{
    return built(parsed(test_format("'supplies': {'VCC': 5, 'GND': 0}, 'parts': {%s}, 'nets': {%s}",
                                    parts, nets)),
                 NULL, NULL);
}

static inline struct netlist_point point_at(const struct sim *sim, const char *name)
{
    struct diag diag = {0};
    struct netlist_point point;
    ck_assert_msg(netlist_find_point(sim_netlist(sim), name, &point, &diag), "%s", diag.message);
    return point;
}

/* Powered up, at time 0, with the first `inputs` of A and B low. */
static inline struct sim *bench_of(const struct netlist *netlist, size_t inputs)
{
    uint32_t *forced = test_keep(must_alloc(2, sizeof *forced));
    for (size_t i = 0; i < inputs; i++)
        forced[i] = (uint32_t)(net_at(netlist, i ? "B" : "A") - netlist->nets);
    struct sim *sim = test_keep(sim_create(&(struct sim_config){.netlist = netlist,
                                                                .options = SIM_OPTIONS_DEFAULT,
                                                                .forced_nets = forced,
                                                                .forced_count = inputs}));
    for (size_t i = 0; i < inputs; i++)
        sim_force(sim, 0, i, LEVEL_0);
    sim_power_up(sim, -PS_PER_US);
    sim_begin(sim, 0);
    return sim;
}

static inline double volts_at(const struct sim *sim, const char *name)
{
    double volts = NAN;
    ck_assert(analog_read(sim, (struct gauge){QUANTITY_VOLTS, point_at(sim, name).net}, &volts));
    return volts;
}

static inline double part_reading(const struct sim *sim, enum quantity quantity, const char *ref)
{
    double value = NAN;
    struct gauge gauge = {quantity, netlist_find_component(sim_netlist(sim), ref)};
    ck_assert(analog_read(sim, gauge, &value));
    return value;
}

static inline enum level level_at(const struct sim *sim, const char *name)
{
    return sim_level(sim, point_at(sim, name));
}

/* The text of the first finding of that kind; NULL without one. */
static inline const char *finding_text(const struct sim *sim, enum finding_kind kind)
{
    const struct finding_log *log = sim_findings(sim);
    for (size_t i = 0; i < log->count; i++) {
        if (log->items[i].site.kind == kind)
            return log->items[i].detail;
    }
    return NULL;
}

#endif
