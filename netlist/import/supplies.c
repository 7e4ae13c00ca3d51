/*
 * Decides which nets are supplies. A board file knows only those on the bus connector, and what is
 * wired to them outright, so the rest are declared: by what feeds them, or by their names.
 */
#include "base/disjoint_sets.h"
#include "base/text.h"
#include "base/units.h"
#include "netlist/import/design.h"
#include "netlist/import/labels.h"

#define MAX_FEED_OHMS 22.0
#define MAX_FEED_STAGES 4 /* as in connector, diode, coil, resistor */
#define MAX_DECLARED 200

/* Nets that bridged jumpers and wires join share a root, which holds what is known of them. */
struct rail {
    bool feeds_chip, is_driven;
    const char *powered_chip, *unknown_part; /* a reference of each that is on it, or NULL */
};

struct finder {
    struct design *design;
    struct rail *rails;
    uint32_t *parents;
    size_t declared_count;
};

static size_t root_of(const struct finder *finder, size_t net)
{
    return sets_root(finder->parents, (uint32_t)net);
}

static struct design_net *rail_net(const struct finder *finder, size_t net)
{
    return &finder->design->nets[root_of(finder, net)];
}

static void join_pads(const struct finder *finder, const struct pad *a, const struct pad *b)
{
    if (a && b && a->net != NO_NET && b->net != NO_NET)
        sets_join(finder->parents, (uint32_t)b->net, (uint32_t)a->net);
}

static bool is_fitted(const struct item *item, enum part_kind kind)
{
    return item->part && item->part->kind == kind && !item->unfitted;
}

static double ohms_of(const struct item *resistor)
{
    struct diag ignored;
    double ohms = 0;
    parse_value(resistor->setting, UNIT_OHM, &ohms, &ignored);
    return ohms;
}

static void join_through(const struct finder *finder, const struct item *item)
{
    struct pin_pair closed[MAX_PART_PINS];
    size_t count = 0;
    struct diag ignored;
    if (is_fitted(item, PART_RESISTOR) && ohms_of(item) == 0)
        join_pads(finder, &item->pads[0], &item->pads[1]);
    if (!is_fitted(item, PART_SWITCH) ||
        !part_switch_closes(item->part, item->setting, closed, &count, &ignored))
        return;
    for (size_t i = 0; i < count; i++)
        join_pads(finder, item_find_pad(item, item->part->pins[closed[i].a].number),
                  item_find_pad(item, item->part->pins[closed[i].b].number));
}

static bool is_power_pad(const struct pad *pad)
{
    return pad->pin && pin_is_power(pad->pin);
}

static void survey_pads(const struct finder *finder, const struct item *item)
{
    struct design *design = finder->design;
    bool on_bus = item->form == FORM_BUS || is_fitted(item, PART_BUS_CONNECTOR);
    for (size_t i = 0; i < item->pad_count; i++) {
        struct pad *pad = &item->pads[i];
        if (is_power_pad(pad) && !pad_is_wired(design, pad) && !*pad_label(design, pad)) {
            pad->net = NO_NET;
            design_note(design, IMPORT_WARNING, item->ref,
                        "a power pin is on no net; the chip is taken as powered");
        }
        if (pad->net == NO_NET)
            continue;
        struct rail *rail = &finder->rails[root_of(finder, pad->net)];
        rail->feeds_chip = rail->feeds_chip || is_power_pad(pad);
        if (pad->pin && pad->pin->role == PIN_POWER)
            rail->powered_chip = item->ref;
        if (item->form == FORM_OPAQUE && !item->unfitted &&
            !label_among(pad->direction, "power_in"))
            rail->unknown_part = item->ref;
        rail->is_driven = rail->is_driven || (pad->pin && pad->pin->role == PIN_OUTPUT) ||
                          (on_bus && pad->signal.kind == SIGNAL_LINE);
        if (on_bus && pad->signal.kind == SIGNAL_SUPPLY) {
            rail_net(finder, pad->net)->is_supply = true;
            rail_net(finder, pad->net)->volts = pad->signal.volts;
        }
    }
}

static bool declare(struct finder *finder, size_t net, double volts)
{
    struct design_net *root = rail_net(finder, net);
    if (root->is_supply || finder->declared_count == MAX_DECLARED)
        return false;
    finder->declared_count++;
    root->is_supply = true;
    root->volts = volts;
    finder->design->nets[net].declared = true;
    finder->design->nets[net].volts = volts;
    return true;
}

static bool passes_power(const struct item *item, const struct pad *from)
{
    if (is_fitted(item, PART_DIODE))
        return text_equal_nocase(from->pin->name, "A");
    return is_fitted(item, PART_INDUCTOR) ||
           (is_fitted(item, PART_RESISTOR) && ohms_of(item) <= MAX_FEED_OHMS);
}

static void feed_through(struct finder *finder, const struct item *item, size_t side)
{
    const struct pad *from = &item->pads[side];
    const struct pad *to = &item->pads[1 - side];
    if (from->net == NO_NET || to->net == NO_NET || !passes_power(item, from))
        return;
    const struct design_net *source = rail_net(finder, from->net);
    bool is_clamp = item->part->kind == PART_DIODE && source->volts <= 0;
    double named = 0; /* diodes are also used to drop 5 V to something less */
    bool named_otherwise =
        label_volts(pad_label(finder->design, to), &named) && named != source->volts;
    if (source->is_supply && !is_clamp && !named_otherwise &&
        finder->rails[root_of(finder, to->net)].feeds_chip &&
        declare(finder, to->net, source->volts))
        design_note(finder->design, IMPORT_WARNING, item->ref,
                    "feeds chips from the %g V supply; the drop across it is ignored",
                    source->volts);
}

static void feed_through_parts(struct finder *finder)
{
    const struct design *design = finder->design;
    for (size_t stage = 0; stage < MAX_FEED_STAGES; stage++) {
        for (size_t i = 0; i < design->item_count; i++) {
            for (size_t side = 0; design->items[i].pad_count == 2 && side < 2; side++)
                feed_through(finder, &design->items[i], side);
        }
    }
}

/* Names that state a voltage go before VCC, which may be tied to any of them. */
static void declare_by_names(struct finder *finder, bool loosely)
{
    struct design *design = finder->design;
    for (size_t net = 0; net < design->net_count; net++) {
        const char *label = design->nets[net].label;
        const struct rail *rail = &finder->rails[root_of(finder, net)];
        bool is_vcc = label_mentions(label, "VCC|VDD");
        double volts = 5;
        bool known = label_volts(label, &volts) || (is_vcc && rail->feeds_chip);
        if (known && is_vcc == loosely && !rail->is_driven && design->nets[net].pad_count > 0 &&
            declare(finder, net, volts))
            design_note(design, design->bus ? IMPORT_WARNING : IMPORT_REMARK,
                        arena_format(&design->arena, "%s (%g V)", label, volts),
                        "a supply by its name%s",
                        design->bus ? ", though no supply pin of the bus is wired to it" : "");
    }
}

/* A regulator or a battery switch is opaque, and would leave the chips behind it dead. */
static void declare_behind_unknown_parts(struct finder *finder)
{
    for (size_t net = 0; net < finder->design->net_count; net++) {
        const struct rail *rail = &finder->rails[net];
        if (rail->powered_chip && rail->unknown_part && !rail->is_driven && declare(finder, net, 5))
            design_note(finder->design, IMPORT_WARNING, rail->powered_chip,
                        "its supply seems to come from %s, and is taken as 5 V",
                        rail->unknown_part);
    }
}

void design_find_supplies(struct design *design)
{
    struct finder finder = {
        .design = design,
        .rails = must_alloc(design->net_count, sizeof *finder.rails),
        .parents = must_alloc(design->net_count, sizeof *finder.parents),
    };
    for (uint32_t net = 0; net < design->net_count; net++)
        finder.parents[net] = net;
    for (size_t i = 0; i < design->item_count; i++)
        join_through(&finder, &design->items[i]);
    for (size_t i = 0; i < design->item_count; i++)
        survey_pads(&finder, &design->items[i]);
    feed_through_parts(&finder);
    declare_by_names(&finder, false);
    feed_through_parts(&finder);
    declare_by_names(&finder, true);
    feed_through_parts(&finder);
    declare_behind_unknown_parts(&finder);
    free(finder.parents);
    free(finder.rails);
}
