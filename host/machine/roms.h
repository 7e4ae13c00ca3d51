/* The system ROMs, found in the user's folder by size and CRC-32, loose or zipped, by any name. */
#ifndef SIDEPORT_HOST_MACHINE_ROMS_H
#define SIDEPORT_HOST_MACHINE_ROMS_H

#include "base/core/diag.h"
#include "host/machine/host.h"

struct found_rom {
    bool is_needed;
    uint8_t *bytes; /* to free; NULL if no edition of it is there */
};

/*
 * Loads all that `folder` has; `roms` goes by the host's chips. Fails, naming each with its size
 * and checksum, if any that is needed is missing. `folder` may be NULL.
 */
bool roms_load(const struct host_desc *host, const char *folder, struct found_rom *roms,
               struct diag *diag);

typedef bool rom_file_fn(void *context, const char *path);
/* Each file that roms_load would look into. Stops, and is false, when a visit is false. */
bool roms_visit_files(const struct host_desc *host, const char *folder, rom_file_fn *visit,
                      void *context, struct diag *diag);

#endif
