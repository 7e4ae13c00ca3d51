/* What the witnesses of one crosscheck share. */
#ifndef SIDEPORT_VERIFY_CROSSCHECK_TRIAL_H
#define SIDEPORT_VERIFY_CROSSCHECK_TRIAL_H

#include "netlist/export_verilog.h"
#include "verify/crosscheck/stimulus.h"

/* One thing that both sides have a level for: a net's wire, or what inputs read from it. */
struct trial_signal {
    struct netlist_point point;
    const char *label;
    const char *wire; /* in the Verilog's `card` */
    bool is_output;   /* a chip drives it */
};

struct trial {
    struct stimulus stimulus;
    struct verilog *verilog;
    const char *given_verilog; /* in place of its text; may be NULL */
    struct trial_signal *signals;
    size_t signal_count;
    struct crosscheck_report *report;
};

void trial_omit(struct trial *trial, const char *format, ...) PRINTF_LIKE(2, 3);
void trial_disagree(struct trial *trial, enum witness witness, size_t signal, ps_t time,
                    enum level ours, enum level theirs);

/* Each fills in its testimony. */
bool trial_icarus(struct trial *trial, struct diag *diag);
bool trial_verilator(struct trial *trial, struct diag *diag);
bool trial_ngspice(struct trial *trial, struct diag *diag);

#endif
