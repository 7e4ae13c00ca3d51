/* Intel HEX: a line a record, of a colon, a count, an address, a type, data and a checksum. */
#ifndef SIDEPORT_BASE_FORMATS_INTEL_HEX_H
#define SIDEPORT_BASE_FORMATS_INTEL_HEX_H

#include "base/core/diag.h"

#include <stddef.h>
#include <stdint.h>

struct intel_hex {
    /* Called for each record that holds data. Its message gives no place. */
    bool (*store)(void *context, uint64_t address, const uint8_t *data, size_t count,
                  struct diag *diag);
    void *context;
    bool has_entry; /* these two are results */
    uint32_t entry;
};

/* As text_decode, less the padding that CP/M, XMODEM and paper tape leave in such a file. */
char *intel_hex_decode(const char *name, const void *bytes, size_t size, struct diag *diag);
/* Cuts `text` up as it goes. Messages begin with name:line. */
bool intel_hex_read(struct intel_hex *hex, const char *name, char *text, struct diag *diag);
/* Whether a file's bytes, in any encoding, begin as Intel HEX does. */
bool intel_hex_recognises(const void *bytes, size_t size);

#endif
