#include "api/unsorted/activity.h"

#include "base/core/strbuf.h"
#include "base/text/name_list.h"
#include "netlist/nets/unknowns.h"
#include "report/core/json.h"
#include "report/core/print.h"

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
    struct port_activity *port = &activity->ports[cycle->address & 0xFF][cycle->kind == CYCLE_IN];
    port->unfinished |= cycle->unfinished;
    if (!bus_cycle_has_card(cycle))
        return;
    port->cycles++;
    port->drove |= cycle->card_drove;
    port->may_drive = (port->may_drive | cycle->card_may_drive) & ~port->drove;
    port->stored |= cycle->card_stored;
    port->may_store = (port->may_store || cycle->card_may_store) && !port->stored;
    port->last_data = cycle->data;
    if (!cycle->deselected && cycle->route.device)
        port->device = cycle->route.device;
}

static void add_deeds(struct strbuf *text, bool stored, uint8_t drove, const char *drive_verb)
{
    if (stored)
        strbuf_append(text, drove ? "clocked its storage and " : "clocked its storage");
    char *lines = bus_lines_text((uint64_t)drove << LINE_D0);
    if (drove)
        strbuf_printf(text, "%s %s", drive_verb, lines);
    free(lines);
}

static char *describe(const struct port_activity *port)
{
    struct strbuf text = {0};
    add_deeds(&text, port->stored, port->drove, "drove");
    if (port->may_store || port->may_drive)
        strbuf_append(&text, text.length ? ", and may have " : "may have ");
    add_deeds(&text, port->may_store, port->may_drive, "driven");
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
    cJSON_AddBoolToObject(entry, "may_store", port->may_store);
    cJSON_AddNumberToObject(entry, "may_drive", port->may_drive);
    result_add_text(entry, "device", port->device);
    return entry;
}

static void report_no_answer(struct call *call, uint64_t io_cycles, bool is_certain)
{
    if (io_cycles)
        print(call->report, "\n%s in %" PRIu64 " I/O cycle%s.\n",
              is_certain ? "The card stored nothing and drove no data"
                         : "No store and no data were seen from the card",
              io_cycles, plural(io_cycles));
}

static void report_ports(struct call *call, const struct activity *activity, bool is_complete)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "activity");
    struct table table = {.has_heading = true, .right_aligned = 1U << 1};
    table_row(&table, "Port\tCycles\tLast byte\tThe card");
    size_t rows = 0;
    bool any_doubt = false;
    for (unsigned number = 0; number < ACTIVITY_PORTS; number++) {
        for (unsigned is_read = 0; is_read < ACTIVITY_KINDS; is_read++) {
            const struct port_activity *port = &activity->ports[number][is_read];
            if (!port->cycles)
                continue;
            cJSON_AddItemToArray(list, port_to_json(port, number, is_read));
            any_doubt |= port->may_store || port->may_drive;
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
        report_no_answer(call, activity->io_cycles, is_complete);
        return;
    }
    print(call->report, "\n");
    table_print(call->report, &table);
    print_rest_count(call->report, rows, MOST_PRINTED);
    if (any_doubt)
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "\"May have\" means that the level at a clock or an enable was unknown, so a "
                      "real card could go either way.");
}

static struct byte_set unfinished_ports(const struct activity *activity)
{
    struct byte_set ports = {0};
    for (unsigned number = 0; number < ACTIVITY_PORTS; number++) {
        if (activity->ports[number][0].unfinished || activity->ports[number][1].unfinished)
            byte_set_add(&ports, number);
    }
    return ports;
}

static void report_unfinished(struct call *call, const struct byte_set *ports)
{
    result_add_bytes(call->report->json, "unfinished", ports);
    struct strbuf list = {0};
    byte_set_list(ports, &list);
    if (byte_set_count(ports) > 0)
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "A signal that a cycle at port%s %s set off was still on its way through the "
                      "card when it was last seen, so a late store or drive may be missing here. "
                      "Try a longer --for, or --probe the storage.",
                      plural(byte_set_count(ports)), strbuf_text(&list));
    strbuf_finish(&list);
}

/* The finding floating_read gives only its first place, and an ADAM's boot always takes that. */
static void report_unanswered(struct call *call, const struct byte_set *ports, bool is_certain)
{
    result_add_bytes(call->report->json, "unanswered", ports);
    struct strbuf list = {0};
    byte_set_list(ports, &list);
    if (byte_set_count(ports) > 0)
        print_wrapped(call->report, STYLE_PLAIN, 0, "%s answered the reads of port%s %s.",
                      is_certain ? "Nothing" : "No simulated chip", plural(byte_set_count(ports)),
                      strbuf_text(&list));
    strbuf_finish(&list);
}

void report_activity(struct call *call, const struct activity *activity)
{
    struct byte_set unfinished = unfinished_ports(activity);
    struct unknowns *unknowns = unknowns_find(activity->netlist);
    report_ports(call, activity, !unknowns && byte_set_count(&unfinished) == 0);
    if (unknowns && activity->io_cycles) {
        char *chips = unknowns_name(unknowns, ~(unknown_set)0);
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "What %s may have stored or driven cannot be seen, and was not judged.",
                      chips);
        free(chips);
    }
    report_unfinished(call, &unfinished);
    report_unanswered(call, &activity->unanswered, !unknowns_behind_lines(unknowns, LINES_DATA));
    unknowns_destroy(unknowns);
}
