/* --engine, for the commands that simulate one netlist on a host. */
#ifndef SIDEPORT_API_CALL_ENGINE_H
#define SIDEPORT_API_CALL_ENGINE_H

#include "api/call/command.h"
#include "host/bus/computer.h"

extern const struct option_group engine_options;

/* Builds the engine that is asked for, if any, for a configuration that is otherwise complete. */
bool engine_configure(struct computer_config *config, struct call *call);

#endif
