#include "cli/activity.h"

#include "base/name_list.h"
#include "base/strbuf.h"
#include "cli/print.h"
#include "cli/result.h"

#include <inttypes.h>

enum {
    MOST_PRINTED = 24
};

void activity_note(void *context, const struct bus_cycle *cycle)
{
    struct activity *activity = context;
    if (cycle->kind != CYCLE_IN && cycle->kind != CYCLE_OUT)
        return;
    activity->io_cycles++;
    if (cycle->kind == CYCLE_IN && cycle->undriven == UINT8_MAX)
        byte_set_add(&activity->unanswered, cycle->address & 0xFF);
    if (!cycle->card_drove && !cycle->card_stored)
        return;
    struct port_activity *port = &activity->ports[cycle->address & 0xFF][cycle->kind == CYCLE_IN];
    port->cycles++;
    port->drove |= cycle->card_drove;
    port->stored |= cycle->card_stored;
    port->last_data = cycle->data;
    if (!cycle->deselected && cycle->route.device)
        port->device = cycle->route.device;
}

static char *describe(const struct port_activity *port)
{
    struct strbuf text = {0};
    if (port->stored)
        strbuf_append(&text, port->drove ? "clocked its storage and " : "clocked its storage");
    char *lines = bus_lines_text((uint64_t)port->drove << LINE_D0);
    if (port->drove)
        strbuf_printf(&text, "drove %s", lines);
    free(lines);
    if (port->device)
        strbuf_printf(&text, ", at a port of the host's %s", port->device);
    return strbuf_take(&text);
}

static cJSON *port_to_json(const struct port_activity *port, unsigned number, bool is_read)
{
    cJSON *entry = cJSON_CreateObject();
    cJSON_AddNumberToObject(entry, "port", number);
    cJSON_AddStringToObject(entry, "access", is_read ? "read" : "write");
    cJSON_AddNumberToObject(entry, "cycles", (double)port->cycles);
    cJSON_AddNumberToObject(entry, "last_data", port->last_data);
    cJSON_AddBoolToObject(entry, "stored", port->stored);
    cJSON_AddNumberToObject(entry, "drove", port->drove);
    result_add_text(entry, "device", port->device);
    return entry;
}

static void report_ports(struct call *call, const struct activity *activity)
{
    cJSON *list = cJSON_AddArrayToObject(call->result, "activity");
    struct table table = {.has_heading = true, .right_aligned = 1U << 1};
    table_row(&table, "Port\tCycles\tLast byte\tThe card");
    size_t rows = 0;
    for (unsigned number = 0; number < ACTIVITY_PORTS; number++) {
        for (unsigned is_read = 0; is_read < ACTIVITY_KINDS; is_read++) {
            const struct port_activity *port = &activity->ports[number][is_read];
            if (!port->cycles)
                continue;
            cJSON_AddItemToArray(list, port_to_json(port, number, is_read));
            if (++rows > MOST_PRINTED)
                continue;
            char *deed = describe(port);
            table_row(&table, "%02X %s\t%" PRIu64 "\t%02X\t%s", number, is_read ? "in" : "out",
                      port->cycles, port->last_data, deed);
            free(deed);
        }
    }
    if (rows == 0) {
        table_finish(&table);
        if (activity->io_cycles)
            print(call, "\nThe card stored nothing and drove no data in %" PRIu64 " I/O cycle%s.\n",
                  activity->io_cycles, plural(activity->io_cycles));
        return;
    }
    print(call, "\n");
    table_print(call, &table);
    print_rest_count(call, rows, MOST_PRINTED);
}

/* The finding floating_read gives only its first place, and an ADAM's boot always takes that. */
static void report_unanswered(struct call *call, const struct byte_set *ports)
{
    result_add_bytes(call->result, "unanswered", ports);
    struct strbuf list = {0};
    byte_set_list(ports, &list);
    if (byte_set_count(ports) > 0)
        print_wrapped(call, STYLE_PLAIN, 0, "Nothing answered the reads of port%s %s.",
                      plural(byte_set_count(ports)), strbuf_text(&list));
    strbuf_finish(&list);
}

void report_activity(struct call *call, const struct activity *activity)
{
    report_ports(call, activity);
    report_unanswered(call, &activity->unanswered);
}
