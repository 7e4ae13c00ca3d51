/* What the wiring says of each piece of storage: whether a bus cycle can be what works it. */
#ifndef SIDEPORT_HOST_BUS_STORAGE_ROLES_H
#define SIDEPORT_HOST_BUS_STORAGE_ROLES_H

#include "host/machine/machine.h"
#include "sim/proof/cones.h"

/* Parts of a cone, on one host: a line that it derives may be a clock here and a select there. */
struct host_sources {
    uint64_t clocks, io_selects, strobes;
    uint64_t address;
};

struct host_sources host_sources_of(const struct host_desc *host, const struct bus_roles *bus);

struct storage_role {
    uint64_t controls; /* the chip's signals that decide when it stores; none for a loop */
    struct cone cone;  /* of those, or of the loop */
    bool is_loop;
    /* A clock works it, or nothing of a cycle does. It answers a cycle that moves a select. */
    bool free_running;
    bool follows; /* only other storage moves it, perhaps long after the cycle that set it going */
};

struct storage_role storage_role_of(const struct cones *cones, const struct host_sources *host,
                                    const struct sim_storage *storage);
/* The chip's signals that it depends on: its controls, and `with_data` a bit's data too. */
uint64_t storage_inputs(const struct netlist *netlist, const struct sim_storage *storage,
                        bool with_data);
/* A select is decoded from an address and a strobe. */
bool cone_is_select(const struct host_sources *host, struct cone cone);

/* What moves a net directly. A loop's own cone shows all as stored, and a bus line's shows none. */
uint64_t lines_feeding(const struct cones *cones, uint32_t net);

#endif
