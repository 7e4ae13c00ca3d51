#include "verify/port_list.h"

#include "base/memory.h"
#include "base/text.h"
#include "verify/bit_pattern.h"

#include <string.h>

/* "1E", "80-9F" or "xxx1111x". */
static bool add_ports(char *text, struct byte_set *set, struct diag *diag)
{
    char *dash = strchr(text, '-');
    if (dash)
        *dash = '\0';
    struct bit_pattern first;
    struct bit_pattern last;
    if (!bit_pattern_parse(text_trim(text), 8, &first, diag) ||
        !bit_pattern_parse(dash ? text_trim(dash + 1) : first.text, 8, &last, diag))
        return false;
    bool plain = (first.cared & last.cared) == UINT8_MAX;
    if (first.undriven || (dash && (!plain || last.value < first.value)))
        return diag_fail(diag, "write ports as \"1E\", \"80-9F\" or \"xxx1111x\"");
    for (unsigned port = 0; port < BYTE_VALUES; port++) {
        if (dash ? port >= first.value && port <= last.value : (port & first.cared) == first.value)
            byte_set_add(set, port);
    }
    return true;
}

bool port_list_parse(const char *text, struct byte_set *set, struct diag *diag)
{
    if (text_equal_nocase(text, "none"))
        return true;
    char *copy = must_strdup(text);
    bool ok = true;
    for (char *rest = copy; ok && rest;)
        ok = add_ports(strsep(&rest, ","), set, diag);
    free(copy);
    return ok;
}
