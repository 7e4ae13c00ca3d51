/*
 * Reads zip archives, Zip64 and streamed ones too. Only the directory and the members asked for
 * are read, so a large archive costs little. Members may be stored or deflated.
 *
 *     struct zip zip;
 *     struct zip_member member;
 *     bool ok = zip_open(&zip, source, diag);
 *     while (ok && zip.members_left)
 *         ok = zip_next(&zip, &member, diag) && zip_unpack(&zip, &member, use, context, diag);
 *
 * Messages do not name the archive.
 */
#ifndef SIDEPORT_BASE_FORMATS_ZIP_H
#define SIDEPORT_BASE_FORMATS_ZIP_H

#include "base/core/diag.h"

#include <stddef.h>
#include <stdint.h>

/* An archive's bytes: `context` itself if `read` is NULL. Nothing past `size` is asked for. */
struct zip_source {
    uint64_t size;
    void *context;
    bool (*read)(void *context, uint64_t offset, void *bytes, size_t size);
};

struct zip {
    struct zip_source source;
    uint64_t next_entry, members_left;
};

struct zip_member {
    char name[256]; /* a longer one is cut */
    uint64_t size, packed_size, offset;
    uint32_t crc;
    unsigned method;
    bool encrypted;
};

bool zip_open(struct zip *zip, struct zip_source source, struct diag *diag);
bool zip_next(struct zip *zip, struct zip_member *member, struct diag *diag);

/* Takes the next piece of a member. It stops the unpacking by failing, with a message. */
typedef bool zip_piece_fn(void *context, const uint8_t *bytes, size_t size, struct diag *diag);

/* Gives no more than the member's `size`. The pieces are sound only if this ends with true. */
bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_piece_fn *take,
                void *context, struct diag *diag);
/* The member's bytes and a NUL, to free; or NULL. The caller has checked its `size`. */
uint8_t *zip_unpack_whole(const struct zip *zip, const struct zip_member *member,
                          struct diag *diag);

#define ZIP_MAX_MEMBER_BYTES ((uint32_t)1 << 20)

struct zip_reader {
    bool (*wants)(void *context, uint32_t size, uint32_t crc);
    /* The bytes have been checked against the CRC-32, and last only for the call. */
    void (*take)(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc);
    void *context;
};

/* Picks out small members by their checksums. False if the archive or one of those is damaged. */
bool zip_pick(struct zip_source source, const struct zip_reader *reader);

#endif
