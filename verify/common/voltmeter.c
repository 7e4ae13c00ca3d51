#include "verify/common/voltmeter.h"

#include "sim/analog/analog.h"

bool voltmeter_read(const struct sim *sim, uint32_t net, double *volts)
{
    enum level wire = sim_level(sim, net_point(net));
    return (wire != LEVEL_Z && analog_read(sim, (struct gauge){QUANTITY_VOLTS, net}, volts)) ||
           analog_meter(sim, net, volts);
}
