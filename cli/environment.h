/* Tells a context what the environment and the terminal say. */
#ifndef SIDEPORT_CLI_ENVIRONMENT_H
#define SIDEPORT_CLI_ENVIRONMENT_H

#include "sideport.h"

bool environment_apply(sideport_context *context); /* false for want of memory */

#endif
