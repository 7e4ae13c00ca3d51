/*
 * Every single fault of a netlist, each spelt as the one edit that causes it.
 *
 * A fault's edit applies after whatever revision and edits made the netlist. Two faults' edits may
 * be applied together; put a removal last, as the other may name one of its pins. What changes
 * nothing is left out: opening a pin that is alone on its net, or bridging pins that share one. The
 * order depends on the netlist alone: by kind, then by reference and pin, or by net.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_FAULTS_H
#define SIDEPORT_VERIFY_FAULTS_FAULTS_H

#include "base/core/arena.h"
#include "netlist/nets/netlist.h"

enum fault_kind {
    FAULT_OPEN,       /* "cut U2.4" */
    FAULT_STUCK_LOW,  /* "jumper /MATCH,GND" */
    FAULT_STUCK_HIGH, /* "jumper /MATCH,VCC" */
    FAULT_BRIDGE,     /* "jumper U2.4,U2.5": neighbours on a package or the connector */
    FAULT_MISSING,    /* "remove U3" */
    FAULT_KIND_COUNT,
};

struct fault {
    enum fault_kind kind;
    const char *edit;
    const char *meaning; /* "U2.4 is open" */
    struct pin_ref pin;  /* for an open: which, in the sound netlist */
};

struct fault_list {
    struct fault *faults;
    size_t count;
    struct arena arena;
};

/* The list holds no pointer into the netlist. */
struct fault_list faults_enumerate(const struct netlist *netlist);
void fault_list_finish(struct fault_list *list);

/* "open", "stuck low", "stuck high", "bridge" or "missing". */
const char *fault_kind_name(enum fault_kind kind);

#endif
