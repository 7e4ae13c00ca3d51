#include "report/checks/bench.h"

/* On a net of two pins, an opening at either end is one fault: a break in the trace. */
static char *describe_open(const struct netlist *sound, struct pin_ref pin)
{
    const struct net *net = &sound->nets[netlist_net_of(sound, pin)];
    char names[2][PIN_NAME_SIZE];
    if (net->pin_count == 2)
        return must_format("the trace from %s to %s is open",
                           netlist_pin_name(sound, net->pins[0], names[0]),
                           netlist_pin_name(sound, net->pins[1], names[1]));
    return must_format("%s is cut off from %s", netlist_pin_name(sound, pin, names[0]), net->name);
}

/* A net's name is printed on no board, so a pin says where it is. */
static char *describe_stuck(const struct netlist *sound, const struct fault *fault)
{
    const struct net *net = &sound->nets[netlist_net_of(sound, fault->pin)];
    char name[PIN_NAME_SIZE];
    if (net->is_supply || !net_has_name(sound, net))
        return must_strdup(fault->meaning);
    return must_format("%s (%s is on that trace)", fault->meaning,
                       netlist_pin_name(sound, fault->pin, name));
}

static char *describe_listed(const struct netlist *sound, const struct fault *fault)
{
    const struct component *component = &sound->components[fault->pin.component];
    enum part_kind kind = component->part->kind;
    if (fault->kind == FAULT_OPEN)
        return describe_open(sound, fault->pin);
    if (fault->kind == FAULT_BRIDGE && part_conducts(component->part))
        return must_format("%s, on the board or inside %s", fault->meaning, component->ref);
    if (fault->kind == FAULT_BRIDGE)
        return must_strdup(fault->meaning);
    if (fault->kind != FAULT_MISSING)
        return describe_stuck(sound, fault);
    if (kind == PART_PHONE_LINE)
        return must_strdup("the telephone line is not connected, or dead");
    bool is_two_ended = part_conducts(component->part) && component->part->pin_count == 2;
    return must_format("%s or %s", fault->meaning, is_two_ended ? "open inside" : "dead");
}

static char *describe_misfit(const struct netlist *sound, const struct misfit *misfit)
{
    const struct component *component = &sound->components[misfit->component];
    const char *ref = component->ref;
    const char *unit = marked_unit_name(component->part);
    struct short_text value = format_value(misfit->value, unit);
    struct short_text listed = format_value(marked_value(component), unit);
    switch (misfit->kind) {
    case MISFIT_VALUE:
        return must_format("%s is %s, where the board file has %s", ref, value.text, listed.text);
    case MISFIT_TYPE:
        return must_format("%s is a %s, where the board file has a %s", ref, misfit->type,
                           component->part->type);
    case MISFIT_COIL:
        return must_format("%s is a relay for %s, and not for %s", ref, value.text, listed.text);
    case MISFIT_WINDING:
        return must_format("the coil of %s has %s, so it is damaged, or the relay is another type",
                           ref, format_value(misfit->value, "ohm").text);
    case MISFIT_SHORTED:
        return must_format("%s is shorted from collector to emitter", ref);
    case MISFIT_REVERSED:
        break;
    }
    if (component->part->kind == PART_RELAY)
        return must_format("the coil of %s is wired the wrong way round", ref);
    return must_format("%s is fitted the wrong way round%s", ref,
                       component->part->kind == PART_DIODE
                           ? ""
                           : ", with collector and emitter in each other's places");
}

const char *describe_fault(struct report *report, const struct diagnosis *diagnosis,
                           const struct candidate *candidate, size_t which)
{
    const struct netlist *sound = diagnosis->bases[candidate->base].netlist;
    const struct fault *fault = candidate_fault(diagnosis, candidate, which);
    return report_keep(
        report, fault ? describe_listed(sound, fault)
                      : describe_misfit(sound, candidate_misfit(diagnosis, candidate, which)));
}

static void add_fault_places(cJSON *list, const struct netlist *sound, const struct fault *fault)
{
    if (fault->kind == FAULT_MISSING) {
        result_append_text(list, sound->components[fault->pin.component].ref);
        return;
    }
    const struct net *net = &sound->nets[netlist_net_of(sound, fault->pin)];
    if (fault->kind == FAULT_BRIDGE)
        result_append_pins(list, sound, (struct pin_ref[]){fault->pin, fault->neighbour}, 2);
    else if (fault->kind == FAULT_OPEN && net->pin_count != 2)
        result_append_pins(list, sound, &fault->pin, 1);
    else
        result_append_pins(list, sound, net->pins, net->pin_count);
}

void add_suspect_places(cJSON *list, const struct diagnosis *diagnosis,
                        const struct candidate *candidate)
{
    const struct netlist *sound = diagnosis->bases[candidate->base].netlist;
    for (size_t i = 0; i < candidate->fault_count; i++) {
        const struct fault *fault = candidate_fault(diagnosis, candidate, i);
        if (fault)
            add_fault_places(list, sound, fault);
        else
            result_append_text(
                list, sound->components[candidate_misfit(diagnosis, candidate, i)->component].ref);
    }
}

static void name_parts(const struct diagnosis *diagnosis, const struct candidate *candidate,
                       struct map *named)
{
    const struct component *parts = diagnosis->bases[candidate->base].netlist->components;
    for (size_t i = 0; i < candidate->fault_count; i++) {
        const struct fault *fault = candidate_fault(diagnosis, candidate, i);
        uint32_t index =
            fault ? fault->pin.component : candidate_misfit(diagnosis, candidate, i)->component;
        map_add(named, parts[index].ref, 0);
    }
}

void report_suspect_parts(struct report *report, const struct diagnosis *diagnosis,
                          const bool *listed_groups)
{
    struct map named = {0};
    struct map shown = {0};
    for (size_t i = 0; i < diagnosis->candidate_count; i++) {
        if (listed_groups[diagnosis->candidates[i].group])
            name_parts(diagnosis, &diagnosis->candidates[i], &named);
    }
    struct table table = {.indent = 2};
    result_list(report->json, "parts");
    for (size_t base = 0; base < diagnosis->base_count; base++) {
        const struct netlist *netlist = diagnosis->bases[base].netlist;
        for (size_t i = 0; i < netlist->component_count; i++) {
            const struct component *component = &netlist->components[i];
            if (map_get(&named, component->ref) == MAP_MISSING ||
                !map_add(&shown, component->ref, 0))
                continue;
            append_part(report->json, component);
            table_row(&table, "%s\t%s", component->ref, bench_looks(component).text);
            if (bench_doubt(component))
                table_more(&table, "; %s", bench_doubt(component));
            if (component->part->kind == PART_PHONE_LINE)
                table_more(&table, ". Unplug it before you touch its wires");
        }
    }
    if (table.row_count)
        print(report, "\nWhere to look, going by the board file:\n");
    table_print(report, &table);
    map_finish(&named);
    map_finish(&shown);
}
