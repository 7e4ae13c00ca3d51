/* What a memory holds, from a file: a raw image, or Intel HEX. */
#include "netlist/board/seat.h"
#include "os/files/files.h"

#include <inttypes.h>
#include <string.h>

#define ERASED 0xFF

struct chip_image {
    uint8_t *bytes;
    bool *given;
    size_t capacity, size;
    uint64_t base; /* of the block that the first record lies in */
};

static bool store(void *context, uint64_t address, const uint8_t *data, size_t count,
                  struct diag *diag)
{
    struct chip_image *image = context;
    if (image->size == 0)
        image->base = address - address % image->capacity;
    for (size_t i = 0; i < count; i++, address++) {
        uint64_t offset = address - image->base;
        if (offset >= image->capacity)
            return diag_fail(diag,
                             "address %04" PRIX64 " is outside the chip, which earlier data puts "
                             "at %04" PRIX64 " to %04" PRIX64,
                             address, image->base, image->base + image->capacity - 1);
        if (image->given[offset] && image->bytes[offset] != data[i])
            return diag_fail(diag, "address %04" PRIX64 " was already given another value",
                             address);
        image->bytes[offset] = data[i];
        image->given[offset] = true;
        image->size = offset < image->size ? image->size : offset + 1;
    }
    return true;
}

static bool read_hex(struct component *component, const char *name, char *text, struct arena *arena,
                     struct diag *diag)
{
    struct chip_image image = {.capacity = (size_t)1
                                           << component->part->logic.memory->address_bits};
    image.bytes = memset(must_alloc(image.capacity, 1), ERASED, image.capacity);
    image.given = must_alloc(image.capacity, sizeof *image.given);
    bool ok =
        intel_hex_read(&(struct intel_hex){.store = store, .context = &image}, name, text, diag);
    component->contents = arena_copy(arena, image.bytes, image.size, 1);
    component->contents_size = image.size;
    free(image.given);
    free(image.bytes);
    return ok;
}

bool contents_read(struct component *component, const char *name, const void *bytes, size_t size,
                   struct arena *arena, struct diag *diag)
{
    static const char *const unread[] = {".asm", ".s19", ".s28", ".srec", ".mot"};
    for (size_t i = 0; i < ARRAY_LENGTH(unread); i++)
        if (path_holds(name, unread[i]))
            return diag_fail(
                diag, "the contents must be a raw image or Intel HEX; convert \"%.200s\"", name);
    bool is_hex =
        path_holds(name, ".hex") || path_holds(name, ".ihx") || intel_hex_recognises(bytes, size);
    if (!is_hex || !component->part->logic.memory) {
        component->contents = arena_copy(arena, bytes, size, 1);
        component->contents_size = size;
        return seat_check_contents(component->part, size, diag);
    }
    char *text = intel_hex_decode(name, bytes, size, diag);
    bool ok = text && read_hex(component, name, text, arena, diag);
    free(text);
    return ok;
}
