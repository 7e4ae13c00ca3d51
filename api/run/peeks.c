#include "api/run/run.h"

#include <string.h>

enum {
    USUAL_LENGTH = 16
};

const struct option_group peek_options = {
    "Memory",
    OPTIONS({.name = "peek",
             .value = "ADDRESS",
             .repeats = true,
             .help = "show memory at the end: 16 bytes from an address or a label, FIRST-LAST, or "
                     "FIRST,LENGTH"},
            {.name = "labels",
             .value = "FILE",
             .repeats = true,
             .help = "name addresses from a symbol file or a listing"}),
};

bool labels_from_options(struct labels *labels, struct call *call)
{
    for (const char **path = option_list(call, "labels"); *path; path++) {
        if (!claim_input(call, *path) || !labels_load(labels, *path, &call->diag))
            return false;
    }
    return true;
}

/* Here a number comes before a label, as it has since before labels were taken. */
static bool read_address(struct call *call, const struct labels *labels, const char *text,
                         uint16_t *address)
{
    uint32_t number = 0;
    if (parse_hex(text, UINT16_MAX, &number, &call->diag)) {
        const struct program_symbol *label = labels_find(labels, text);
        if (label && label->value != number)
            print_message(call->report,
                          "warning: --peek takes %s as the address %04X; the label %s is at %04X",
                          text, number, label->name, label->value);
        *address = (uint16_t)number;
        return true;
    }
    return labels->count > 0 && labels_parse_address(labels, text, address, &call->diag);
}

static bool read_range(struct call *call, const struct labels *labels, const char *given,
                       struct memory_range *range)
{
    char *text = arena_strdup(&call->arena, given);
    size_t split = strcspn(text, "-,");
    char mark = split > 0 ? text[split] : '\0';
    const char *rest = mark ? text_trim(text + split + 1) : NULL;
    if (mark)
        text[split] = '\0';
    if (!read_address(call, labels, mark ? text_trim(text) : text, &range->first))
        return false;
    if (mark == '-')
        return read_address(call, labels, rest, &range->last) &&
               (range->first <= range->last ||
                diag_fail(&call->diag, "%04X-%04X runs backwards; put the lower address first",
                          range->first, range->last));
    uint32_t length = USUAL_LENGTH;
    if (mark && !parse_hex(rest, ADDRESS_SPACE, &length, &call->diag))
        return false;
    uint32_t end = range->first + length;
    range->last = (uint16_t)((end < ADDRESS_SPACE ? end : ADDRESS_SPACE) - 1);
    return length > 0 || diag_fail(&call->diag, "a length of 0 shows nothing; give 1 or more");
}

bool peeks_from_options(struct peeks *peeks, struct call *call, const struct labels *labels)
{
    size_t bytes = 0;
    for (const char **text = option_list(call, "peek"); *text; text++) {
        struct memory_range *range = ARRAY_PUSH(peeks->items, peeks->count);
        if (!read_range(call, labels, *text, range))
            return diag_prefix(&call->diag, "--peek");
        bytes += (size_t)(range->last - range->first) + 1;
    }
    return bytes <= PEEKS_MAX_MIB * MEBIBYTE ||
           diag_fail(&call->diag, "--peek shows at most %d MiB in all; give fewer ranges",
                     PEEKS_MAX_MIB);
}
