/*
 * What would hurt a person or burn a part, judged from the netlist with no simulation.
 * Each function adds its findings to the log, at time 0.
 */
#ifndef SIDEPORT_SIM_ANALOG_SAFETY_H
#define SIDEPORT_SIM_ANALOG_SAFETY_H

#include "sim/kernel/finding.h"

/*
 * `isolation` if a telephone line has a path to the computer's circuit; else `not_judged`
 * for each unknown part or open jumper between the two. Every simulation reports these itself.
 */
void safety_judge_line(const struct netlist *netlist, struct finding_log *log);

/*
 * `overvoltage` for each relay whose coil would be above its maximum at some level of its drive;
 * `not_judged` where that hangs on an unknown chip, or the relay has no rating and gets much.
 */
void safety_judge_coils(const struct netlist *netlist, struct finding_log *log);

/* The words of that finding, for a simulation that comes to it by itself. */
void describe_coil_overvoltage(struct finding *finding, const struct component *relay,
                               double volts);

#endif
