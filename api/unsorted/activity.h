/* A tally of the I/O cycles in which the card took part. Starts as {0}. */
#ifndef SIDEPORT_API_UNSORTED_ACTIVITY_H
#define SIDEPORT_API_UNSORTED_ACTIVITY_H

#include "api/call/command.h"
#include "host/bus/computer.h"
#include "verify/common/byte_set.h"

enum {
    ACTIVITY_KINDS = 2,
    ACTIVITY_PORTS = 256
};

struct port_activity {
    uint64_t cycles;
    uint8_t drove; /* data lines, in any of them */
    bool stored;
    /* Beyond those two, and only by way of an unknown level. */
    uint8_t may_drive;
    bool may_store;
    bool unfinished;
    uint8_t last_data;
    const char *device; /* of the host, that was selected as well; or NULL */
};

struct activity {
    const struct netlist *netlist;
    struct port_activity ports[ACTIVITY_PORTS][ACTIVITY_KINDS]; /* OUT, then IN */
    uint64_t io_cycles;                                         /* with the card or without */
    struct byte_set unanswered; /* ports at which nothing drove a read */
};

/* For a `struct cycle_observer` whose context is the activity. */
void activity_note(void *context, const struct bus_cycle *cycle);

/* Prints the tally, and adds it to the result as "activity", "unfinished" and "unanswered". */
void report_activity(struct call *call, const struct activity *activity);

#endif
