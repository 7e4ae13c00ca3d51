#include "api/run/probes.h"

#include "api/call/options.h"
#include "base/core/memory.h"
#include "base/text/units.h"
#include "report/core/print.h"
#include "verify/common/voltmeter.h"

#include <string.h>

static bool add_probe(struct probes *probes, const struct netlist *netlist, const char *name,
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

bool probes_from_options(struct probes *probes, struct call *call, const struct netlist *netlist)
{
    size_t at = 0;
    for (const char *name; (name = option_next(call, "probe", &at));) {
        if (!add_probe(probes, netlist, name, &call->diag))
            return diag_prefix(&call->diag, "--probe");
    }
    return true;
}

void probes_from_board(struct probes *probes, const struct netlist *netlist)
{
    struct diag not_fitted;
    for (size_t i = 0; i < netlist->probe_count; i++)
        add_probe(probes, netlist, netlist->probes[i], &not_fitted);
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

void probes_report(const struct probes *probes, struct call *call, const struct sim *sim,
                   bool shown)
{
    cJSON *object = cJSON_AddObjectToObject(call->report->json, "probes");
    struct table table = {.has_heading = true, .right_aligned = 1U << 1};
    table_row(&table, "Probe\tChanges\tAt the end");
    for (size_t i = 0; i < probes->count; i++) {
        const struct trace_probe *probe = &probes->items[i];
        const char value[] = {level_char(sim_level(sim, probe->point)), '\0'};
        double changes = (double)probes->changes[i];
        double volts = 0;
        bool known = voltmeter_read(sim, probe->point.net, &volts);
        cJSON *entry = cJSON_AddObjectToObject(object, probe->name);
        cJSON_AddNumberToObject(entry, "changes", changes);
        cJSON_AddStringToObject(entry, "value", value);
        if (known)
            cJSON_AddNumberToObject(entry, "volts", volts);
        table_row(&table, "%s\t%.0f\t%s, %s V%s", probe->name, changes, value,
                  known ? format_fixed(volts, 3).text : "?",
                  *value == 'z' ? " on a 10 megohm meter" : "");
    }
    if (shown) {
        print(call->report, "\n");
        table_print(call->report, &table);
    }
    table_finish(&table);
}

void probes_finish(struct probes *probes)
{
    free(probes->items);
    free(probes->changes);
    free(probes->edges);
    *probes = (struct probes){0};
}
