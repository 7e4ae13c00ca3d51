#include "netlist/nets/nets.h"

#include "base/text/text.h"

#include <string.h>

bool relay_pin_is_coil(const struct part *part, size_t pin)
{
    return text_starts_with_nocase(part->pins[pin].name, "COIL");
}

/* What follows COM, NO or NC in a contact's name; NULL for any other pin. */
static const char *pole_of(const struct part_pin *pin)
{
    static const char *const contacts[] = {"COM", "NO", "NC"};
    for (size_t i = 0; i < sizeof contacts / sizeof *contacts; i++) {
        if (text_starts_with_nocase(pin->name, contacts[i]))
            return pin->name + strlen(contacts[i]);
    }
    return NULL;
}

bool relay_pins_conduct(const struct part *part, size_t a, size_t b)
{
    const char *pole = pole_of(&part->pins[a]);
    const char *other = pole_of(&part->pins[b]);
    if (pole && other)
        return text_equal_nocase(pole, other);
    return relay_pin_is_coil(part, a) && relay_pin_is_coil(part, b);
}

static bool is_overridden(const struct component *component, int parameter)
{
    const struct parameter *own = &component->parameters[parameter];
    const struct parameter *type = &component->part->parameters[parameter];
    return own->value != type->value || own->source != type->source;
}

struct coil_limit relay_coil_limit(const struct component *relay)
{
    int nominal = part_find_parameter(relay->part, "nominal_volts");
    int most = part_find_parameter(relay->part, "max_coil_volts");
    struct coil_limit limit = {.nominal_volts = nominal < 0 ? 0 : relay->parameters[nominal].value};
    bool is_other_coil =
        nominal >= 0 && limit.nominal_volts != relay->part->parameters[nominal].value;
    if (most >= 0 && (!is_other_coil || is_overridden(relay, most)))
        limit.volts = relay->parameters[most].value;
    limit.by_rule = limit.volts == 0;
    if (limit.by_rule)
        limit.volts = limit.nominal_volts * COIL_LIMIT_PERCENT / 100;
    return limit;
}
