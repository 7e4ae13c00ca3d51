/* The pins and nets named by --probe, and what they did. Starts as {0}. */
#ifndef SIDEPORT_API_RUN_PROBES_H
#define SIDEPORT_API_RUN_PROBES_H

#include "api/call/command.h"
#include "host/observe/trace.h"

#define PROBES_MAX_EDGES ((size_t)200000)

struct probe_edge {
    ps_t time;
    uint32_t probe;
    enum level level;
};

struct probes {
    struct trace_probe *items; /* each name as it was given */
    uint64_t *changes;         /* for each item, once attached */
    size_t count;
    bool keeps_edges;         /* set this before attaching */
    struct probe_edge *edges; /* in time order; those past PROBES_MAX_EDGES are dropped */
    size_t edge_count;
};

/* Adds each --probe. */
bool probes_from_options(struct probes *probes, struct call *call, const struct netlist *netlist);
/* Adds those that the board suggests, as far as they are fitted. */
void probes_from_board(struct probes *probes, const struct netlist *netlist);

/* Before the simulation powers up. `probes` must not move afterwards. */
void probes_attach(struct probes *probes, struct sim *sim);
/* Adds their changes, and their levels and volts now, as "probes"; and prints them if `shown`. */
void probes_report(const struct probes *probes, struct call *call, const struct sim *sim,
                   bool shown);
void probes_finish(struct probes *probes);

#endif
