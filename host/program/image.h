/* What the loaders share: bytes scattered over the Z80's address space. Private to them. */
#ifndef SIDEPORT_HOST_PROGRAM_IMAGE_H
#define SIDEPORT_HOST_PROGRAM_IMAGE_H

#include "host/program/program.h"

#define IMAGE_BYTES 0x10000U

struct image {
    uint8_t bytes[IMAGE_BYTES]; /* 0 where not present */
    bool present[IMAGE_BYTES];
    bool has_entry;
    uint16_t entry;
};

/* A cartridge if the image has a cartridge's header, else a raw program. */
struct program *program_from_image(const char *name, const struct image *image, struct diag *diag);

/* Reads Intel HEX, cutting `text` up as it goes. */
struct program *program_from_hex(const char *name, char *text, struct diag *diag);

/* The kind of medium that has this size; false if none has. */
bool medium_kind_by_size(size_t size, enum program_kind *kind);
/* Whether the bytes can be an image of this kind. */
bool medium_check(const char *name, enum program_kind kind, const uint8_t *bytes, size_t size,
                  struct diag *diag);

#endif
