/*
 * Picks small members out of a zip archive. Only its directory and the members asked for are read,
 * so a large archive costs little. Members may be stored or deflated; ZIP64 is not read.
 */
#ifndef SIDEPORT_BASE_ZIP_H
#define SIDEPORT_BASE_ZIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ZIP_MAX_MEMBER_BYTES ((uint32_t)1 << 20)

struct zip_reader {
    bool (*wants)(void *context, uint32_t size, uint32_t crc);
    /* The bytes have been checked against the CRC-32, and last only for the call. */
    void (*take)(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc);
    void *context;
};

/* False if the archive, or a member that was wanted, cannot be read. */
bool zip_read(const char *path, const struct zip_reader *reader);

#endif
