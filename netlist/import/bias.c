/*
 * A resistor or a coil from an inverter's output to its own input makes an amplifier of the gate,
 * as in a crystal oscillator. A model that only switches would ring at a rate of its own, so the
 * part is left out, and the user told.
 */
#include "netlist/import/design.h"
#include "netlist/import/labels.h"

#include <string.h>

struct driver {
    const struct item *chip;
    const struct pad *output;
};

/* A Schmitt trigger with feedback is a relaxation oscillator, which does simulate. */
static bool is_plain_inverter(const struct item *item)
{
    return item->part && item->part->family && !item->unfitted &&
           label_among(item->type + strspn(item->type, "74LSHCT"), "00|02|04");
}

static bool feeds_back(struct driver driver, size_t net)
{
    for (size_t i = 0; driver.chip && i < driver.chip->pad_count; i++) {
        const struct pad *pad = &driver.chip->pads[i];
        /* Pins are named after their gate: 3A, 3B, 3Y. */
        if (pad->net == net && pad->pin && pad->pin->role == PIN_INPUT &&
            pad->pin->name[0] == driver.output->pin->name[0])
            return true;
    }
    return false;
}

static bool is_bias(const struct driver *drivers, const struct item *item)
{
    if (!item->part || item->unfitted ||
        (item->part->kind != PART_RESISTOR && item->part->kind != PART_INDUCTOR))
        return false;
    size_t a = item->pads[0].net;
    size_t b = item->pads[1].net;
    return a != NO_NET && b != NO_NET && (feeds_back(drivers[a], b) || feeds_back(drivers[b], a));
}

void design_leave_out_bias(struct design *design)
{
    struct driver *drivers = must_alloc(design->net_count, sizeof *drivers);
    for (size_t i = 0; i < design->item_count; i++) {
        const struct item *item = &design->items[i];
        for (size_t k = 0; is_plain_inverter(item) && k < item->pad_count; k++) {
            const struct pad *pad = &item->pads[k];
            if (pad->pin && pad->pin->role == PIN_OUTPUT && pad->net != NO_NET)
                drivers[pad->net] = (struct driver){item, pad};
        }
    }
    for (size_t i = 0; i < design->item_count; i++) {
        struct item *item = &design->items[i];
        if (!is_bias(drivers, item))
            continue;
        item->unfitted = true;
        item_assume(design, item,
                    "makes an amplifier of a gate, which cannot be simulated, so it is not fitted "
                    "and any oscillator there stands still");
    }
    free(drivers);
}
