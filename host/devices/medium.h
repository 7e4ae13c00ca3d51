/*
 * A disk or a data pack in its drive: blocks of 1K, kept in a copy of the user's image.
 *
 * A .ddp has its blocks in order. A .dsk has 512-byte sectors in physical order, and the two
 * sectors of a block lie five apart within a track of eight.
 */
#ifndef SIDEPORT_HOST_DEVICES_MEDIUM_H
#define SIDEPORT_HOST_DEVICES_MEDIUM_H

#include "host/machine/machine.h"
#include "host/program/program.h"

#define MOST_MEDIA 6 /* in the drives of one machine */

struct medium {
    const struct program *source; /* NULL for an empty drive */
    uint8_t *bytes;               /* in the file's own layout */
    uint64_t reads, writes;       /* of blocks */
};

/* The copy of `image` that is in a drive, and that drive's name; NULL if it is in none. */
const struct medium *machine_medium(const struct machine *machine, const struct program *image,
                                    const char **drive);
/* Whether it now differs from the file. */
bool medium_changed(const struct medium *medium);

#endif
