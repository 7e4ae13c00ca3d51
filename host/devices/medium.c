#include "host/devices/adamnet.h"

#include <string.h>

enum {
    SECTOR_BYTES = 512,
    TRACK_SECTORS = 8,
    INTERLEAVE = 5,
    FORMATTED = 0xE5,
};

uint32_t medium_blocks(const struct medium *medium)
{
    return medium->source ? (uint32_t)(medium->source->size / BLOCK_BYTES) : 0;
}

bool medium_changed(const struct medium *medium)
{
    return medium->source &&
           memcmp(medium->bytes, medium->source->bytes, medium->source->size) != 0;
}

static uint8_t *locate(const struct medium *medium, uint32_t block, size_t offset)
{
    size_t sector = (size_t)block * 2 + offset / SECTOR_BYTES;
    if (medium->source->kind == PROGRAM_DISK)
        sector = sector - sector % TRACK_SECTORS + sector * INTERLEAVE % TRACK_SECTORS;
    return medium->bytes + sector * SECTOR_BYTES + offset % SECTOR_BYTES;
}

void medium_read(struct medium *medium, uint32_t block, uint8_t data[BLOCK_BYTES])
{
    for (size_t offset = 0; offset < BLOCK_BYTES; offset += SECTOR_BYTES)
        memcpy(data + offset, locate(medium, block, offset), SECTOR_BYTES);
    medium->reads++;
}

void medium_write(struct medium *medium, uint32_t block, const uint8_t *data, size_t length)
{
    for (size_t offset = 0; offset < length; offset++)
        *locate(medium, block, offset) = data[offset];
    medium->writes++;
}

void medium_format(struct medium *medium)
{
    memset(medium->bytes, FORMATTED, medium->source->size);
    medium->writes += medium_blocks(medium);
}
