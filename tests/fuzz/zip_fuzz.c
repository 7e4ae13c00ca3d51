/* Zip archives, as ROM sets come. */
#include "tests/fuzz/fuzz.h"

#include "base/formats/formats.h"
#include "os/files/files.h"

static bool want_all(void *context, uint32_t size, uint32_t crc)
{
    (void)context;
    (void)size;
    (void)crc;
    return true;
}

static void touch_all(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc)
{
    (void)context;
    (void)crc;
    free(must_copy(bytes, size, 1));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    zip_read(fuzz_file("set.zip", data, size),
             &(struct zip_reader){.wants = want_all, .take = touch_all});
    return 0;
}
