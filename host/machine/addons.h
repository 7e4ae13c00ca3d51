/* Other cards and modules that own ports: a host with them fitted is another host. */
#ifndef SIDEPORT_HOST_MACHINE_ADDONS_H
#define SIDEPORT_HOST_MACHINE_ADDONS_H

#include "host/machine/machine.h"

enum addon {
    ADDON_MODEM,
    ADDON_SGM,
    ADDON_COUNT,
};

const char *addon_name(enum addon addon);

/* "modem" or "sgm", in any case. Adds a BIT() to `addons`. */
bool addon_find(const char *name, unsigned *addons, struct diag *diag);

/*
 * A copy of `host` whose tables, title and assumptions include the add-ons; release it with free().
 * NULL if the host cannot take one of them.
 */
struct host_desc *host_with(const struct host_desc *host, unsigned addons, struct diag *diag);

#endif
