/* A program in Intel HEX. */
#include "host/program/image.h"

#include "base/formats/formats.h"

static bool store_data(void *context, uint64_t address, const uint8_t *data, size_t count,
                       struct diag *diag)
{
    struct image *image = context;
    if (address + count > IMAGE_BYTES)
        return diag_fail(diag, "the data reaches %llX, beyond the Z80's last address of FFFF",
                         (unsigned long long)(address + count - 1));
    for (size_t i = 0; i < count; i++, address++) {
        if (image->present[address] && image->bytes[address] != data[i])
            return diag_fail(diag, "address %04X was already given another value",
                             (unsigned)address);
        image->bytes[address] = data[i];
        image->present[address] = true;
    }
    return true;
}

struct program *program_from_hex(const char *name, char *text, struct diag *diag)
{
    struct image *image = must_alloc(1, sizeof *image);
    struct intel_hex hex = {.store = store_data, .context = image};
    struct program *program = NULL;
    if (intel_hex_read(&hex, name, text, diag)) {
        image->has_entry = hex.has_entry && hex.entry < IMAGE_BYTES;
        image->entry = (uint16_t)hex.entry;
        program = program_from_image(name, image, diag);
    }
    free(image);
    return program;
}
