#include "verify/run/run.h"

#include <string.h>

bool probes_add(struct probes *probes, const struct netlist *netlist, const char *name,
                struct diag *diag)
{
    for (size_t i = 0; i < probes->count; i++) {
        if (strcmp(probes->items[i].name, name) == 0)
            return true;
    }
    struct trace_probe probe = {.name = name};
    if (!netlist_find_point(netlist, name, &probe.point, diag))
        return false;
    *ARRAY_PUSH(probes->items, probes->count) = probe;
    return true;
}

void probes_from_board(struct probes *probes, const struct netlist *netlist)
{
    struct diag not_fitted;
    for (size_t i = 0; i < netlist->probe_count; i++)
        probes_add(probes, netlist, netlist->probes[i], &not_fitted);
}

static void probe_changed(void *context, size_t id, ps_t time, enum level level)
{
    struct probes *probes = context;
    probes->changes[id]++;
    if (probes->keeps_edges && probes->edge_count < PROBES_MAX_EDGES)
        *ARRAY_PUSH(probes->edges, probes->edge_count) =
            (struct probe_edge){.time = time, .probe = (uint32_t)id, .level = level};
}

void probes_attach(struct probes *probes, struct sim *sim)
{
    probes->changes = must_alloc(probes->count, sizeof *probes->changes);
    for (size_t i = 0; i < probes->count; i++) {
        struct sim_watch watch = {
            .point = probes->items[i].point, .changed = probe_changed, .context = probes, .id = i};
        sim_watch(sim, &watch);
    }
}

void probes_finish(struct probes *probes)
{
    free(probes->items);
    free(probes->changes);
    free(probes->edges);
    *probes = (struct probes){0};
}
