/* What the lint rules share: wiring.c asks who drives each net; levels.c, loads.c and highs.c, how
 * well; and logic_rules.c, what the logic then does. */
#ifndef SIDEPORT_VERIFY_LINT_LINTER_H
#define SIDEPORT_VERIFY_LINT_LINTER_H

#include "host/machine/machine.h"
#include "verify/lint/lint.h"

/* Sums of data-sheet figures may come to exactly the rating. */
#define ROUNDING 1.0001

enum {
    MOST_PINS_FOLLOWED = 32 /* of a net on the way: a wider one is no simple load or pull */
};

struct linter {
    const struct netlist *netlist;
    const struct host_desc *host; /* may be NULL */
    struct lint_result *result;
    struct arena *arena;       /* the result's */
    struct unknowns *unknowns; /* NULL if every chip is known */
};

/* These live as long as the result: "U4.9", and "U1.2, U1.4 and U3.9". */
const char *lint_pin(struct linter *linter, struct pin_ref pin);
const char *lint_pins(struct linter *linter, const struct finding_site *site);
/* "/WRITE (U4.11)"; only the pin, if the board has no name for its net. */
const char *lint_signal(struct linter *linter, struct pin_ref pin);

struct finding_site lint_site(const struct linter *linter, struct pin_ref pin);
/* The result lasts until the next finding is added. */
struct lint_finding *lint_add(struct linter *linter, enum severity severity, const char *kind,
                              const struct finding_site *site, const char *format, ...)
    PRINTF_LIKE(5, 6);

/* What the inputs on a net take from an output that is high, or else low. */
double input_amps(const struct netlist *netlist, const struct net *net, bool high);

/* What holds a net while no output drives it. */
enum rest {
    REST_FLOATS,
    REST_LOW,
    REST_HIGH,
    REST_RISES, /* a resistor and a capacitor: low at power-on, and then high */
    REST_FALLS,
    REST_FOLLOWS, /* another net, through a resistor */
    REST_UNKNOWN,
};

struct pulls {
    enum rest rest;
    uint32_t followed;
    bool has_switch;
};

struct pulls pulls_of_net(const struct netlist *netlist, uint32_t index);
/* Whether logic reads this supply as 1. */
bool supply_is_high(const struct net *net);

void lint_wiring(struct linter *linter);
void lint_power(struct linter *linter);
void lint_unknown_chips(struct linter *linter);
void lint_levels(struct linter *linter);
void lint_loads(struct linter *linter);
void lint_highs(struct linter *linter);
void lint_logic(struct linter *linter);

#endif
