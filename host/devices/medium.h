/*
 * A disk or a data pack in its drive: blocks of 1K, kept in a copy of the user's image.
 *
 * A .ddp has its blocks in order. A .dsk has 512-byte sectors in physical order, and the two
 * sectors of a block lie five apart within a track of eight.
 */
#ifndef SIDEPORT_HOST_DEVICES_MEDIUM_H
#define SIDEPORT_HOST_DEVICES_MEDIUM_H

#include "host/program/program.h"

#define BLOCK_BYTES 1024U

struct medium {
    const struct program *source; /* NULL for an empty drive */
    uint8_t *bytes;               /* in the file's own layout */
    uint64_t reads, writes;       /* of blocks */
};

void medium_insert(struct medium *medium, const struct program *source);
void medium_finish(struct medium *medium);

uint32_t medium_blocks(const struct medium *medium);
/* Whether it now differs from the file. */
bool medium_changed(const struct medium *medium);

/* `block` must be on the medium. */
void medium_read(struct medium *medium, uint32_t block, uint8_t data[BLOCK_BYTES]);
void medium_write(struct medium *medium, uint32_t block, const uint8_t *data, size_t length);
void medium_format(struct medium *medium);

#endif
