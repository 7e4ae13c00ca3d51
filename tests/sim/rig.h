/* A board without a host, whose named nets a test drives by hand. Times are in nanoseconds. */
#ifndef TESTS_SIM_RIG_H
#define TESTS_SIM_RIG_H

#include "sim/sim.h"
#include "tests/netlist/boards.h"

#define RIG_MAX_INPUTS 16
#define RIG_MAX_EDGES 4096
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

struct breadboard {
    const struct netlist *netlist;
    struct sim *sim;
    const char *const *inputs;
    uint32_t nets[RIG_MAX_INPUTS];
    /* Of the one watched point. */
    ps_t edge_times[RIG_MAX_EDGES];
    char edge_levels[RIG_MAX_EDGES + 1];
    size_t edge_count;
};

static inline struct netlist_point point_at(const struct netlist *netlist, const char *name)
{
    struct diag diag = {0};
    struct netlist_point point;
    ck_assert_msg(netlist_find_point(netlist, name, &point, &diag), "%s", diag.message);
    return point;
}

static inline enum level level_of(char letter)
{
    return (enum level)(strchr("01xz", letter) - "01xz");
}

static inline void rig_note_edge(void *context, size_t id, ps_t time, enum level level)
{
    (void)id;
    struct breadboard *rig = context;
    if (rig->edge_count == RIG_MAX_EDGES)
        return;
    rig->edge_times[rig->edge_count] = time;
    rig->edge_levels[rig->edge_count++] = level_char(level);
}

/* `levels` has a letter for each input to power up with. `watched` may be NULL. */
static inline struct breadboard *rig_start(const char *members, struct sim_options options,
                                           const char *const *inputs, const char *levels,
                                           const char *watched)
{
    struct breadboard *rig = test_keep(must_alloc(1, sizeof *rig));
    const char *board = test_format("'supplies': {'VCC': 5, 'GND': 0}, %s", members);
    rig->netlist = built(parsed(board), NULL, NULL);
    rig->inputs = inputs;
    size_t count = strlen(levels);
    for (size_t i = 0; i < count; i++)
        rig->nets[i] = point_at(rig->netlist, inputs[i]).net;
    rig->sim = sim_create(&(struct sim_config){.netlist = rig->netlist,
                                               .options = options,
                                               .forced_nets = rig->nets,
                                               .forced_count = count});
    if (watched)
        sim_watch(rig->sim, &(struct sim_watch){.point = point_at(rig->netlist, watched),
                                                .changed = rig_note_edge,
                                                .context = rig});
    for (size_t i = 0; i < count; i++)
        sim_force(rig->sim, 0, i, level_of(levels[i]));
    sim_power_up(rig->sim, 0);
    sim_begin(rig->sim, 0);
    return rig;
}

static inline void rig_set(struct breadboard *rig, ps_t ns, const char *input, char level)
{
    size_t index = 0;
    while (strcmp(rig->inputs[index], input) != 0)
        index++;
    sim_force(rig->sim, ns * PS_PER_NS, index, level_of(level));
}

static inline char rig_level(struct breadboard *rig, ps_t ns, const char *name)
{
    sim_run_until(rig->sim, ns * PS_PER_NS);
    return level_char(sim_level(rig->sim, point_at(rig->netlist, name)));
}

/* The first finding of a kind at a pin, or at any pin if that is NULL. */
static inline const struct finding *finding_at(const struct sim *sim, enum finding_kind kind,
                                               const char *pin)
{
    const struct finding_log *log = sim_findings(sim);
    for (size_t i = 0; i < log->count; i++) {
        const struct finding_site *site = &log->items[i].site;
        char name[PIN_NAME_SIZE];
        if (site->kind == kind && !pin)
            return &log->items[i];
        for (size_t at = 0; pin && site->kind == kind && at < site->pin_count; at++) {
            if (!strcmp(netlist_pin_name(sim_netlist(sim), site->pins[at], name), pin))
                return &log->items[i];
        }
    }
    return NULL;
}

static inline const struct finding *rig_finding(struct breadboard *rig, enum finding_kind kind,
                                                const char *pin)
{
    sim_finish(rig->sim);
    return finding_at(rig->sim, kind, pin);
}

#endif
