/*
 * Turns a running computer into signals for a probe sink.
 *
 *     trace = trace_create(computer, &config, sink);     before computer_power_on
 *     trace_start(trace);                                after it, between runs
 *     trace_stop(trace);                                 and start again for another window
 *
 * Scopes: "cpu" (instruction, cycle, T-state, clock), "bus" (the lines at the connector), "probes",
 * "analog" (volts, currents and contacts), "nets", and one for each component.
 */
#ifndef SIDEPORT_HOST_OBSERVE_TRACE_H
#define SIDEPORT_HOST_OBSERVE_TRACE_H

#include "base/core/probe.h"
#include "host/bus/computer.h"

enum trace_extent {
    TRACE_EVERYTHING,
    TRACE_PROBES, /* only the probes, relays and lines, so that quiet cycles stay quiet */
};

struct trace_probe {
    const char *name;
    struct netlist_point point;
};

struct trace_config {
    enum trace_extent extent;
    const struct trace_probe *probes; /* featured, after the main bus lines */
    size_t probe_count;
};

struct trace;

/* Declares the signals to `sink`, which must outlive the trace. One trace a computer. */
struct trace *trace_create(struct computer *computer, const struct trace_config *config,
                           const struct probe_sink *sink);
/* Call it once the computer will run no more. */
void trace_destroy(struct trace *trace);

/*
 * Reports every signal's present value, then each change. The sink has them all after trace_stop,
 * computer_run and computer_finish.
 */
void trace_start(struct trace *trace);
void trace_stop(struct trace *trace);

#endif
