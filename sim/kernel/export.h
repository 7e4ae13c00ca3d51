/* The Verilog that stands for a simulation: the same netlist, options, inputs and islands. */
#ifndef SIDEPORT_SIM_KERNEL_EXPORT_H
#define SIDEPORT_SIM_KERNEL_EXPORT_H

#include "netlist/export/verilog.h"
#include "sim/sim.h"

/*
 * How a netlist is driven by default: by a host if it has a bus connector, and else at its inputs,
 * the nets that logic or a header could read and that no output holds. Those go into `arena`.
 */
struct sim_config export_config(const struct netlist *netlist, struct sim_options options,
                                struct arena *arena);

/* NULL on failure. The configuration's netlist and forced nets must outlive the result. */
struct verilog *export_verilog(const struct sim_config *config, struct diag *diag);

/*
 * Whether `sim` may yet catch up with the same card simulated without delays: one of its delays is
 * running, or a charge or an island, set off later, has still to cross over.
 */
bool export_lags(const struct sim *sim, const struct sim *undelayed);

#endif
