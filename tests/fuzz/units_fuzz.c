/* Numbers, durations and component values, read and then printed. */
#include "tests/fuzz/fuzz.h"

#include "base/text/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = must_strndup((const char *)data, size);
    uint32_t hex = 0;
    int64_t whole = 0;
    double value = 0;
    parse_hex(text, UINT32_MAX, &hex, &diag);
    parse_integer(text, INT64_MIN, INT64_MAX, &whole, &diag);
    if (parse_duration(text, &whole, &diag))
        format_duration(whole);
    if (parse_number(text, &value, &diag))
        format_fixed(value, 3);
    for (enum unit unit = UNIT_ANY; unit <= UNIT_AMPERE; unit++) {
        if (parse_value(text, unit, &value, &diag))
            format_value(value, "V");
    }
    free(text);
    return 0;
}
