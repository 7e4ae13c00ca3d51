/* Shared libraries that were compiled on this computer, while we ran. */
#ifndef SIDEPORT_OS_PROCESSES_PLUGIN_H
#define SIDEPORT_OS_PROCESSES_PLUGIN_H

#include "base/core/diag.h"

/* If this system can load none, the message says so. */
bool plugin_possible(struct diag *diag);
/* The kind of processor that they must be made for, to free. */
char *plugin_processor(void);
/* The address of `symbol`, or NULL. The library stays loaded, and its file may be removed. */
const void *plugin_load(const char *path, const char *symbol, struct diag *diag);

#endif
