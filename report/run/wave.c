/* A few instructions on the pins: the diagram, and the edges. */
#include "report/run/run.h"

enum {
    MOST_LATE_EDGES = 20
};

void print_diagram(struct report *report, const struct recording *recording,
                   struct diagram_options view)
{
    view.columns = report->columns;
    view.colour = report->colour;
    struct strbuf text = {0};
    diagram_text(&text, recording, &view);
    print(report, "\n");
    print_raw(report, arena_take(&report->scratch, &text));
}

void report_wave(struct report *report, const struct recording *recording,
                 const struct timeline *timeline, struct diagram_options view)
{
    print_diagram(report, recording, view);
    print(report, "\n");
    print_wrapped(report, STYLE_PLAIN, 0,
                  "Times count from the rising clock edge that starts the last instruction's %s.",
                  timeline->origin == timeline->last_start ? "first fetch" : "I/O cycle");
    if (view.from > 0 || view.to < timeline->end)
        print(report, "The diagram has room for %d clocks; --vcd holds them all.\n",
              DIAGRAM_MAX_CLOCKS);
    if (timeline->cut_short)
        print_styled(report, STYLE_WARNING,
                     "The instructions had not finished; `sideport run` takes long loops.\n");
}

void report_edges(struct report *report, const struct probes *probes,
                  const struct timeline *timeline)
{
    cJSON_AddBoolToObject(report->json, "finished", !timeline->cut_short);
    result_add_ns(report->json, "origin_ns", timeline->origin);
    cJSON *edges = cJSON_AddArrayToObject(report->json, "edges");
    struct table late = {.indent = 2, .right_aligned = 1};
    for (size_t i = 0; i < probes->edge_count && probes->edges[i].time <= timeline->watched; i++) {
        const struct probe_edge *edge = &probes->edges[i];
        const char *name = probes->items[edge->probe].name;
        const char value[] = {level_char(edge->level), '\0'};
        ps_t time = edge->time - timeline->origin;
        cJSON *entry = result_append_object(edges);
        result_add_ns(entry, "ns", time);
        result_add_text(entry, "signal", name);
        result_add_text(entry, "value", value);
        if (edge->time > timeline->end && late.row_count < MOST_LATE_EDGES)
            table_row(&late, "%s ns\t%s\t%s", format_ns(time).text, name, value);
    }
    if (late.row_count > 0)
        print_styled(report, STYLE_BOLD, "\n%s after the last instruction\n",
                     late.row_count < MOST_LATE_EDGES ? "Edges" : "The first edges");
    table_print(report, &late);
    if (probes->edge_count == PROBES_MAX_EDGES)
        print_message(report, "warning: only the first %zu edges are listed", PROBES_MAX_EDGES);
}
