#include "netlist/board/seat.h"

#include "base/text/text.h"

#include <string.h>

static enum unit unit_of(const struct part *part)
{
    static const enum unit units[] = {
        [PART_RESISTOR] = UNIT_OHM,     [PART_RESISTOR_NETWORK] = UNIT_OHM,
        [PART_CAPACITOR] = UNIT_FARAD,  [PART_INDUCTOR] = UNIT_HENRY,
        [PART_OSCILLATOR] = UNIT_HERTZ,
    };
    return part->kind < ARRAY_LENGTH(units) ? units[part->kind] : UNIT_ANY;
}

bool seat_takes_value(const struct part *part)
{
    return unit_of(part) != UNIT_ANY || part->kind == PART_SWITCH;
}

bool seat_set_value(struct seat *seat, const char *text, struct diag *diag)
{
    static const char *const examples[] = {
        [UNIT_OHM] = "4k7", [UNIT_FARAD] = "100n", [UNIT_HENRY] = "10mH", [UNIT_HERTZ] = "4MHz"};
    struct component *component = &seat->component;
    component->value_text = text;
    if (component->part->kind == PART_SWITCH) {
        struct pin_pair closed[MAX_PART_PINS];
        size_t count;
        return part_switch_closes(component->part, text, closed, &count, diag);
    }
    enum unit unit = unit_of(component->part);
    if (unit == UNIT_ANY)
        return true;
    if (!text)
        return diag_fail(diag, "it has no value; add one, such as \"value\": \"%s\"",
                         examples[unit]);
    if (!parse_value(text, unit, &component->value, diag))
        return false;
    if (unit == UNIT_HERTZ && component->value < 1000 && !text[strspn(text, "0123456789.")])
        return diag_fail(diag, "%s may be hertz or megahertz; write %sHz or %sMHz", text, text,
                         text);
    if (component->value <= 0 && component->part->kind != PART_RESISTOR)
        return diag_fail(diag, "its value must be above zero, such as %s", examples[unit]);
    return true;
}

bool seat_check_contents(const struct part *part, size_t size, struct diag *diag)
{
    if (!part->logic.memory)
        return diag_fail(diag, "a %s is not a memory, so it cannot have \"contents\"", part->type);
    size_t words = (size_t)1 << part->logic.memory->address_bits;
    if (size > words)
        return diag_fail(diag, "the contents are %zu bytes long, but a %s holds only %zu", size,
                         part->type, words);
    return true;
}

uint32_t seat_implied_group(const struct part_pin *pin)
{
    if (pin->role == PIN_POWER)
        return GROUP_IMPLIED_POWER;
    return pin->role == PIN_GROUND ? GROUP_IMPLIED_GROUND : NO_INDEX;
}
