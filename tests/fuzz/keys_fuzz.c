/* Scripts of keys, controllers and pauses. */
#include "tests/fuzz/fuzz.h"

#include "host/devices/devices.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = must_strndup((const char *)data, size);
    script_destroy(script_parse(text, &diag));
    script_check_text(text, &diag);
    free(text);
    return 0;
}
