/* Rules about volts and amperes: fan-out, pull-downs, overvoltage, and coils. */
#include "verify/lint/linter.h"

#include "base/text.h"
#include "base/units.h"
#include "host/timing.h"

#include <math.h>

#define JUNCTION_VOLTS 0.7
#define LED_VOLTS 1.9
#define TTL_LOW_VOLTS 0.8
#define HIGHEST_PIN_VOLTS 7.0
#define LOWEST_PIN_VOLTS (-0.5)
/* An NMOS Z80 guarantees a low at this current. */
#define Z80_LOW_AMPS 0.0018
/* Sums of data-sheet figures may come to exactly the rating. */
#define ROUNDING 1.0001

enum {
    MOST_IN_SERIES = 3
};

/* A current's way from an output to a supply, so far. */
struct branch {
    uint32_t net, from; /* `from` is the component just crossed */
    double ohms, dropped_volts;
    unsigned length;
};

/* Moves the branch across a discrete part, if a current in this direction can cross it. */
static bool cross(const struct netlist *netlist, struct pin_ref pin, bool sourcing,
                  struct branch *branch)
{
    const struct component *part = &netlist->components[pin.component];
    enum part_kind kind = part->part->kind;
    const char *entry = sourcing ? "A" : "K";
    const char *exit = sourcing ? "K" : "A";
    if (pin.component == branch->from)
        return false;
    branch->from = pin.component;
    branch->length++;
    if (kind == PART_RESISTOR) {
        branch->net = netlist_net_across(netlist, pin);
        branch->ohms += part->value;
        return true;
    }
    if (kind == (sourcing ? PART_NPN : PART_PNP)) {
        entry = "B";
        exit = "E";
    } else if (kind != PART_DIODE) {
        return false;
    }
    branch->net = part->nets[part_find_pin(part->part, exit)];
    branch->dropped_volts += text_starts_with(part->part->type, "LED") ? LED_VOLTS : JUNCTION_VOLTS;
    return part_find_pin(part->part, entry) == (int)pin.pin;
}

/* The most that flows along any continuation of the branch, from an output at `volts`. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than MOST_IN_SERIES
static double branch_amps(const struct netlist *netlist, struct branch branch, double volts,
                          bool sourcing)
{
    const struct net *net = &netlist->nets[branch.net];
    if (net->is_supply) {
        double across = (sourcing ? volts - net->volts : net->volts - volts) - branch.dropped_volts;
        return fmax(across, 0) / branch.ohms;
    }
    double most = 0;
    bool goes_on = branch.length < MOST_IN_SERIES && net->pin_count <= MOST_PINS_FOLLOWED;
    for (size_t i = 0; goes_on && i < net->pin_count; i++) {
        struct branch next = branch;
        if (cross(netlist, net->pins[i], sourcing, &next))
            most = fmax(most, branch_amps(netlist, next, volts, sourcing));
    }
    return most;
}

struct load {
    double amps;
    size_t inputs;
    const char *heaviest; /* the discrete part that takes most; NULL if none takes any */
};

/* `dc` is the driver's; NULL counts only the inputs. */
static struct load net_load(const struct netlist *netlist, uint32_t index, const struct part_dc *dc,
                            bool sourcing)
{
    const struct net *net = &netlist->nets[index];
    struct load load = {0};
    double heaviest = 0;
    for (size_t i = 0; i < net->pin_count; i++) {
        struct pin_ref pin = net->pins[i];
        if (pin_listens(netlist, pin)) {
            const struct part_pin *input = netlist_pin(netlist, pin);
            load.amps += sourcing ? input->input_high_amps : input->input_low_amps;
            load.inputs++;
        }
        struct branch branch = {.net = index, .from = NO_INDEX};
        if (!dc || !cross(netlist, pin, sourcing, &branch))
            continue;
        branch.ohms += fmax(sourcing ? dc->high_ohms : dc->low_ohms, 1);
        double amps =
            branch_amps(netlist, branch, sourcing ? dc->high_volts : dc->low_volts, sourcing);
        load.amps += amps;
        if (amps > heaviest) {
            heaviest = amps;
            load.heaviest = netlist->components[pin.component].ref;
        }
    }
    return load;
}

static void check_fan_out(struct linter *linter, struct pin_ref pin, bool sourcing)
{
    const struct part *part = linter->netlist->components[pin.component].part;
    struct finding_site site = lint_site(linter, pin);
    struct load load = net_load(linter->netlist, site.net, &part->dc, sourcing);
    double rated = sourcing ? part->dc.rated_high_amps : part->dc.rated_low_amps;
    if (rated <= 0 || load.amps <= rated * ROUNDING)
        return;
    const char *into = load.heaviest
                           ? arena_format(&linter->report->arena, "through %s", load.heaviest)
                           : arena_format(&linter->report->arena, "for %zu inputs", load.inputs);
    lint_add(linter, SEVERITY_WARNING, "fan_out", &site,
             "%s must %s about %s mA %s, and a %s is rated for %s", lint_pin(linter, pin),
             sourcing ? "source" : "sink", format_fixed(load.amps * 1e3, 1).text, into, part->type,
             format_value(rated, "A").text);
}

static void check_drivers(struct linter *linter, const struct net *net)
{
    const struct netlist *netlist = linter->netlist;
    size_t checked = 0;
    for (size_t i = 0; i < net->pin_count; i++) {
        const struct part *part = netlist->components[net->pins[i].component].part;
        enum drive drive = pin_drive(netlist, net->pins[i]);
        if (drive == DRIVE_NONE || part->kind != PART_LOGIC || checked++ > MOST_PINS_FOLLOWED)
            continue;
        check_fan_out(linter, net->pins[i], false);
        if (drive != DRIVE_OPEN_COLLECTOR)
            check_fan_out(linter, net->pins[i], true);
    }
}

static void check_bus_load(struct linter *linter, uint32_t index)
{
    const struct net *net = &linter->netlist->nets[index];
    const struct wiring *wiring = host_wiring(linter->host);
    uint64_t buffered = wiring->buffered_lines | (wiring->data_buffer ? LINES_DATA : 0);
    uint64_t lines = net->lines & (BIT(LINE_CLK) - 1) & ~buffered;
    struct load load = net_load(linter->netlist, index, NULL, false);
    if (!lines || load.amps <= Z80_LOW_AMPS * ROUNDING)
        return;
    struct finding_site site = {.net = index};
    for (size_t i = 0; i < net->pin_count; i++) {
        if (pin_listens(linter->netlist, net->pins[i]))
            finding_site_add(&site, net->pins[i]);
    }
    lint_add(
        linter, SEVERITY_WARNING, "fan_out", &site,
        "%zu inputs take %s from %s, which this host does not buffer, and a Z80 is rated for %s",
        load.inputs, format_value(load.amps, "A").text,
        bus_line_name((enum bus_line)lowest_bit(lines)), format_value(Z80_LOW_AMPS, "A").text);
}

static void check_supply_level(struct linter *linter, const struct net *net)
{
    for (size_t i = 0; i < net->pin_count; i++) {
        struct finding_site site = lint_site(linter, net->pins[i]);
        if (pin_listens(linter->netlist, net->pins[i]) &&
            (net->volts > HIGHEST_PIN_VOLTS || net->volts < LOWEST_PIN_VOLTS))
            lint_add(linter, SEVERITY_ERROR, "overvoltage", &site, "the input %s is tied to %s",
                     lint_pin(linter, net->pins[i]), format_value(net->volts, "V").text);
    }
}

/* The conductance to ground, if nothing else holds the net when its drivers let go; else 0. */
static double pull_down_siemens(const struct netlist *netlist, const struct net *net,
                                struct finding_site *site)
{
    double siemens = 0;
    for (size_t i = 0; i < net->pin_count; i++) {
        struct pin_ref pin = net->pins[i];
        const struct component *part = &netlist->components[pin.component];
        if (pin_drive(netlist, pin) == DRIVE_ALWAYS)
            return 0;
        if (part->part->kind != PART_RESISTOR)
            continue;
        const struct net *other = &netlist->nets[netlist_net_across(netlist, pin)];
        if (!other->is_supply || other->volts != 0)
            return 0;
        siemens += 1 / part->value;
        finding_site_add(site, pin);
    }
    return siemens;
}

/* An LS input sources current when low. The simulation lets any resistor overcome it. */
static void check_pull_down(struct linter *linter, uint32_t index)
{
    const struct netlist *netlist = linter->netlist;
    const struct net *net = &netlist->nets[index];
    struct finding_site site = {.net = index};
    double siemens = net->lines ? 0 : pull_down_siemens(netlist, net, &site);
    struct load load = net_load(netlist, index, NULL, false);
    if (siemens == 0 || load.amps / siemens <= TTL_LOW_VOLTS * ROUNDING)
        return;
    struct finding_site inputs = {.net = index};
    for (size_t i = 0; i < net->pin_count; i++) {
        struct pin_ref pin = net->pins[i];
        if (pin_listens(netlist, pin) &&
            netlist->components[pin.component].part->dc.floating_reads == LEVEL_1) {
            finding_site_add(&inputs, pin);
            finding_site_add(&site, pin);
        }
    }
    if (inputs.pin_count > 0)
        lint_add(linter, SEVERITY_WARNING, "weak_pull_down", &site,
                 "%s to ground may not hold %s low, though it does in simulation: against %s from "
                 "the inputs, %s needs %s or less",
                 format_value(1 / siemens, "ohm").text, lint_pins(linter, &inputs),
                 format_value(load.amps, "A").text, format_value(TTL_LOW_VOLTS, "V").text,
                 format_value(TTL_LOW_VOLTS / load.amps, "ohm").text);
}

/* What lies on the switched end of a coil. */
struct coil_end {
    struct pin_ref switched_by, reversed; /* `component` is NO_INDEX for none */
    bool clamped;
};

static struct coil_end examine_coil_end(const struct netlist *netlist, uint32_t index,
                                        uint32_t other_end)
{
    const struct net *net = &netlist->nets[index];
    const struct net *fed = &netlist->nets[other_end];
    struct coil_end end = {{.component = NO_INDEX}, {.component = NO_INDEX}, false};
    for (size_t i = 0; !net->is_supply && i < net->pin_count; i++) {
        struct pin_ref pin = net->pins[i];
        const struct component *part = &netlist->components[pin.component];
        enum part_kind kind = part->part->kind;
        bool is_transistor = kind == PART_NPN || kind == PART_PNP;
        if ((is_transistor && part_find_pin(part->part, "C") == (int)pin.pin) ||
            pin_drive(netlist, pin) != DRIVE_NONE)
            end.switched_by = pin;
        /* Across the coil, a diode must block the supply. */
        if (kind == PART_DIODE && netlist_net_across(netlist, pin) == other_end && fed->is_supply &&
            part_find_pin(part->part, fed->volts > 0 ? "K" : "A") == (int)pin.pin)
            end.reversed = pin;
        else if (kind == PART_DIODE || kind == PART_CAPACITOR || kind == PART_RESISTOR)
            end.clamped |= netlist->nets[netlist_net_across(netlist, pin)].pin_count > 1;
    }
    return end;
}

static void check_coil(struct linter *linter, uint32_t component)
{
    const struct component *coil = &linter->netlist->components[component];
    bool is_relay = coil->part->kind == PART_RELAY;
    const int pins[] = {is_relay ? part_find_pin(coil->part, "COIL+") : 0,
                        is_relay ? part_find_pin(coil->part, "COIL-") : 1};
    for (size_t i = 0; i < ARRAY_LENGTH(pins); i++) {
        struct coil_end end =
            examine_coil_end(linter->netlist, coil->nets[pins[i]], coil->nets[pins[1 - i]]);
        struct finding_site site =
            lint_site(linter, (struct pin_ref){component, (uint32_t)pins[i]});
        if (end.switched_by.component == NO_INDEX)
            continue;
        finding_site_add(&site, end.switched_by);
        finding_site_add(&site, end.reversed);
        if (end.reversed.component != NO_INDEX)
            lint_add(linter, SEVERITY_ERROR, "no_clamp", &site,
                     "the diode %s across the coil of %s is backwards, so %s shorts the supply",
                     linter->netlist->components[end.reversed.component].ref, coil->ref,
                     lint_pin(linter, end.switched_by));
        else if (!end.clamped)
            lint_add(linter, SEVERITY_ERROR, "no_clamp", &site,
                     "nothing clamps the coil of %s, so %s takes its kick at every turn-off; put a "
                     "diode across it",
                     coil->ref, lint_pin(linter, end.switched_by));
    }
}

void lint_levels(struct linter *linter)
{
    const struct netlist *netlist = linter->netlist;
    for (uint32_t index = 0; index < netlist->net_count; index++) {
        const struct net *net = &netlist->nets[index];
        if (net->is_supply) {
            check_supply_level(linter, net);
            continue;
        }
        check_drivers(linter, net);
        check_pull_down(linter, index);
        if (linter->host && net->lines)
            check_bus_load(linter, index);
    }
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        enum part_kind kind = netlist->components[i].part->kind;
        if (kind == PART_RELAY || kind == PART_INDUCTOR)
            check_coil(linter, i);
    }
}
