/* The chain of causes behind a pin's last change. */
#include "report/run/run.h"

#include <string.h>

/* The pin that drove the change; for the host or fading charge, the net. */
static const char *link_name(const struct netlist *netlist, const struct sim_cause *link,
                             char name[PIN_NAME_SIZE])
{
    if (link->line != LINE_NONE || link->driver.component == NO_INDEX)
        return netlist->nets[link->net].name;
    return netlist_pin_name(netlist, link->driver, name);
}

static void describe_cycle(struct strbuf *text, const struct located_cycle *cycle,
                           const char *label)
{
    const struct location *at = &cycle->location;
    if (at->in_reset) {
        strbuf_append(text, "the reset");
        return;
    }
    strbuf_append(text, at->instruction);
    if (at->kind == CYCLE_IN || at->kind == CYCLE_OUT)
        strbuf_printf(text, " %s %02X", at->kind == CYCLE_IN ? "from" : "to", at->address & 0xFFU);
    else if (at->kind == CYCLE_READ || at->kind == CYCLE_WRITE)
        strbuf_printf(text, " %s %04X", at->kind == CYCLE_READ ? "reading" : "writing",
                      at->address);
    strbuf_printf(text, " at PC %04X", at->pc);
    if (label)
        strbuf_printf(text, " (%s)", label);
    if (cycle->has_data)
        strbuf_printf(text, ", byte %02X%s", cycle->data,
                      cycle->isolated ? " (kept from the card by the data buffer)" : "");
}

static void add_cycle(cJSON *entry, const struct located_cycle *cycle, const char *label)
{
    const struct location *at = &cycle->location;
    bool is_io = at->kind == CYCLE_IN || at->kind == CYCLE_OUT;
    cJSON_AddNumberToObject(entry, "pc", at->pc);
    result_add_text(entry, "instruction", at->instruction);
    result_add_text(entry, "cycle", cycle_kind_name(at->kind));
    cJSON_AddNumberToObject(entry, is_io ? "port" : "address",
                            is_io ? at->address & 0xFF : at->address);
    if (cycle->has_data)
        cJSON_AddNumberToObject(entry, "data", cycle->data);
    if (label)
        result_add_text(entry, "label", label);
}

static void add_links(cJSON *entry, struct strbuf *text, const struct last_change *pin,
                      const struct netlist *netlist)
{
    cJSON *chain = cJSON_AddArrayToObject(entry, "chain");
    strbuf_append(text, pin->name);
    for (size_t i = 0; i < pin->length; i++) {
        const struct sim_cause *link = &pin->chain[i];
        char buffer[PIN_NAME_SIZE];
        const char *name = link_name(netlist, link, buffer);
        if (i > 0 || strcmp(name, pin->name) != 0)
            strbuf_printf(text, " <- %s", name);
        cJSON *item = result_append_object(chain);
        result_add_text(item, "signal", name);
        result_add_text(item, "net", netlist->nets[link->net].name);
        result_add_letter(item, "value", level_char(link->level));
        result_add_ns(item, "ns", link->time);
    }
}

static void report_change(cJSON *entry, struct report *report, const struct last_change *pin,
                          const struct netlist *netlist, const struct labels *labels)
{
    struct strbuf text = {0};
    result_add_letter(entry, "value", level_char(pin->level));
    result_add_ns(entry, "ns", pin->time);
    add_links(entry, &text, pin, netlist);
    if (pin->has_cycle) {
        const char *label = report_keep(report, labels_describe(labels, pin->cycle.location.pc));
        strbuf_append(&text, " <- ");
        describe_cycle(&text, &pin->cycle, label);
        add_cycle(entry, &pin->cycle, label);
    } else {
        strbuf_append(&text, " (not traced to an instruction)");
    }
    result_add_text(entry, "text", strbuf_text(&text));
    print(report, "\n%s last changed at %s, to %c:\n  ", pin->name, format_duration(pin->time).text,
          level_char(pin->level));
    print_wrapped(report, STYLE_PLAIN, 2, "%s", arena_take(&report->scratch, &text));
}

static void report_no_change(struct report *report, const struct sim *sim,
                             const struct last_change *pin)
{
    double volts = 0;
    bool is_analog = analog_read(sim, (struct gauge){QUANTITY_VOLTS, pin->point.net}, &volts);
    print(report, "\n");
    print_wrapped(report, STYLE_PLAIN, 0, "%s has kept the logic level %c since the reset.%s",
                  pin->name, level_char(sim_level(sim, pin->point)),
                  is_analog ? " Its voltage may have moved without crossing a logic threshold; ask "
                              "about the chip's pin that drives it."
                            : "");
}

void report_causes(struct report *report, const struct causes *causes,
                   const struct netlist *netlist, const struct labels *labels)
{
    if (causes->count == 0)
        return;
    cJSON *list = cJSON_AddArrayToObject(report->json, "why");
    for (size_t i = 0; i < causes->count; i++) {
        const struct last_change *pin = &causes->pins[i];
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "pin", pin->name);
        result_add_count(entry, "changes", pin->changes);
        if (pin->changes > 0)
            report_change(entry, report, pin, netlist, labels);
        else
            report_no_change(report, computer_sim(causes->computer), pin);
    }
}
