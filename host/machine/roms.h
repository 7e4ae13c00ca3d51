/* The system ROMs, found in the user's folder by size and CRC-32, loose or zipped, by any name. */
#ifndef SIDEPORT_HOST_MACHINE_ROMS_H
#define SIDEPORT_HOST_MACHINE_ROMS_H

#include "base/core/diag.h"
#include "host/machine/maps.h"

enum {
    OS7_BYTES = 0x2000,
    EOS_BYTES = 0x2000,
    WRITER_BYTES = 0x8000,
};

#define ROM_BIT(store) (1U << (store))

struct roms {
    uint8_t os7[OS7_BYTES];
    uint8_t eos[EOS_BYTES];
    uint8_t writer[WRITER_BYTES];
    unsigned found; /* ROM_BIT of STORE_OS7, STORE_EOS and STORE_WRITER */
};

/*
 * Loads all that `folder` has. Fails, naming each with its size and checksum, if any of the
 * `needed` ROM_BITs is missing. `folder` may be NULL.
 */
bool roms_load(struct roms *roms, const char *folder, unsigned needed, struct diag *diag);

typedef bool rom_file_fn(void *context, const char *path);
/* Each file that roms_load would look into. Stops, and is false, when a visit is false. */
bool roms_visit_files(const char *folder, rom_file_fn *visit, void *context, struct diag *diag);

#endif
