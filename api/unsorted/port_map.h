/* A port survey, for the terminal. */
#ifndef SIDEPORT_API_UNSORTED_PORT_MAP_H
#define SIDEPORT_API_UNSORTED_PORT_MAP_H

#include "api/call/command.h"
#include "verify/ports/ports.h"

/* Who answers where, the 16 by 16 map, and the remarks. `watch_names` follows the configuration. */
void print_port_survey(const struct call *call, const struct ports_config *config,
                       const struct ports_report *report, const char *const *watch_names);

#endif
