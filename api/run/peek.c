#include "api/run/peek.h"

#include "api/call/options.h"
#include "base/text/units.h"
#include "report/core/print.h"

enum {
    BYTES_SHOWN = 16
};

const struct option_group peek_options = {
    "Memory",
    OPTIONS({.name = "peek",
             .value = "ADDRESS",
             .repeats = true,
             .help = "show 16 bytes of memory from here at the end"}),
};

bool peek_check(struct call *call)
{
    size_t at = 0;
    uint32_t address = 0;
    for (const char *text; (text = option_next(call, "peek", &at));) {
        if (!parse_hex(text, UINT16_MAX, &address, &call->diag))
            return diag_prefix(&call->diag, "--peek");
    }
    return true;
}

static cJSON *show_bytes(const struct call *call, const struct machine *machine, uint32_t address)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddNumberToObject(entry, "address", address);
    cJSON *bytes = cJSON_AddArrayToObject(entry, "bytes");
    print(call->report, "Memory at %04X:", address);
    for (uint32_t at = address; at < address + BYTES_SHOWN && at <= UINT16_MAX; at++) {
        int byte = machine_peek(machine, (uint16_t)at);
        cJSON_AddItemToArray(bytes, byte < 0 ? cJSON_CreateNull() : cJSON_CreateNumber(byte));
        if (byte < 0)
            print(call->report, " --");
        else
            print(call->report, " %02X", (unsigned)byte);
    }
    print(call->report, "\n");
    return entry;
}

void peek_report(struct call *call, const struct machine *machine)
{
    if (!option_given(call, "peek"))
        return;
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "memory");
    size_t at = 0;
    uint32_t address = 0;
    for (const char *text; (text = option_next(call, "peek", &at));) {
        if (parse_hex(text, UINT16_MAX, &address, &call->diag))
            cJSON_AddItemToArray(list, show_bytes(call, machine, address));
    }
}
