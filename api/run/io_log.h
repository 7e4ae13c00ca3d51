/* --io-log: a line for each I/O cycle, as aligned text or, for a .csv, with commas. */
#ifndef SIDEPORT_API_RUN_IO_LOG_H
#define SIDEPORT_API_RUN_IO_LOG_H

#include "api/call/command.h"
#include "host/observe/triggers.h"
#include "os/files/output.h"

#define IO_LOG_MAX_LINES 5000000

/* Starts as {0}. */
struct io_log {
    struct report *report;
    struct output output; /* the owner commits or abandons it */
    struct computer *computer;
    const struct labels *labels;
    struct port_set ports;
    bool card_only;
    bool csv;
    uint64_t lines;
};

/* Before power-on. Does nothing without --io-log. `log` must not move afterwards. */
bool io_log_open(struct io_log *log, struct call *call, struct computer *computer,
                 const struct labels *labels);

#endif
