/*
 * Moments of a run that are worth a look: an I/O cycle, an instruction, a pin's edge or a finding.
 *
 *     triggers_add(&triggers, "out=1E", netlist, labels, diag);     any number
 *     triggers_attach(&triggers, computer);                         before power-on
 *     stop = triggers_run(&triggers, until, text);                  in place of script_run
 */
#ifndef SIDEPORT_HOST_OBSERVE_TRIGGERS_H
#define SIDEPORT_HOST_OBSERVE_TRIGGERS_H

#include "host/bus/computer.h"
#include "host/program/labels.h"

struct port_set {
    bool has[256];
};

/* Adds "1E", "10-1F" or a list of those, with commas. */
bool port_set_parse(struct port_set *set, const char *text, struct diag *diag);

struct pin_trigger {
    struct netlist_point point;
    unsigned levels; /* a BIT() for each level that it fires on reaching */
};

/* Starts as {.most = N}. */
struct triggers {
    struct port_set in, out;
    bool on_card; /* any I/O cycle in which the card stores or drives */
    uint16_t *pcs;
    size_t pc_count;
    struct pin_trigger *pins;
    size_t pin_count;
    uint64_t finding_kinds;

    struct computer *computer;
    uint64_t fired;
    ps_t *times; /* of the first `most`, in order */
    size_t count, most;
};

/* io=, in= or out=PORTS; card; pc=ADDRESS or LABEL; edge=, rise= or fall=PIN; finding[=KIND]. */
bool triggers_add(struct triggers *triggers, const char *text, const struct netlist *netlist,
                  const struct labels *labels, struct diag *diag);
/* `triggers` must not move afterwards. */
void triggers_attach(struct triggers *triggers, struct computer *computer);
enum stop triggers_run(struct triggers *triggers, ps_t until, const char *text);
void triggers_finish(struct triggers *triggers);

#endif
