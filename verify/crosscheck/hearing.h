/* What the witnesses of one crosscheck share. */
#ifndef SIDEPORT_VERIFY_CROSSCHECK_HEARING_H
#define SIDEPORT_VERIFY_CROSSCHECK_HEARING_H

#include "verify/crosscheck/stimulus.h"

/* One thing that both sides have a level for: a net's wire, or what inputs read from it. */
struct hearing_signal {
    struct netlist_point point;
    const char *label;
    const char *wire; /* in the Verilog's `card` */
    bool is_output;   /* a chip drives it */
};

struct hearing {
    const struct crosscheck_config *config;
    const struct netlist *netlist;
    struct stimulus stimulus;
    struct verilog *verilog;
    struct hearing_signal *signals;
    size_t signal_count;
    struct crosscheck_report *report;
};

void hearing_omit(struct hearing *hearing, const char *format, ...) PRINTF_LIKE(2, 3);
void hearing_disagree(struct hearing *hearing, enum witness witness, size_t signal, ps_t time,
                      enum level ours, enum level theirs);

/* Each fills in its testimony. */
bool hearing_icarus(struct hearing *hearing, struct diag *diag);
bool hearing_verilator(struct hearing *hearing, struct diag *diag);
bool hearing_ngspice(struct hearing *hearing, struct diag *diag);

#endif
