/* The tables and the 16 by 16 map of a port survey. */
#ifndef SIDEPORT_REPORT_SURVEYS_PORT_MAP_H
#define SIDEPORT_REPORT_SURVEYS_PORT_MAP_H

#include "report/core/core.h"
#include "verify/ports/ports.h"

void print_port_map(struct report *report, const struct ports_config *config,
                    const struct port_survey *survey);

#endif
