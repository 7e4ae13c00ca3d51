/* The voltage that a plan expects, and that `wave` reports. */
#ifndef SIDEPORT_VERIFY_COMMON_VOLTMETER_H
#define SIDEPORT_VERIFY_COMMON_VOLTMETER_H

#include "sim/sim.h"

/*
 * A net's voltage now. One that floats is read as a 10 megohm meter would, since leakage alone
 * could hold it anywhere. False if it is unknown.
 */
bool voltmeter_read(const struct sim *sim, uint32_t net, double *volts);

#endif
