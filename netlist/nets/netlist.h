/*
 * One validated, flat netlist: a board at one revision, with edits applied.
 *
 * Components are sorted by reference (elements after their network) and nets by name, so the order
 * of a file never shows in a result. Every pin of every fitted component is on a net, if only one
 * of its own; a named net may have no pins, and a bus line is on one net at most. Switches and
 * resistor networks stay as components that do nothing: contacts have joined nets, and each
 * resistor is an element of its own. A netlist is immutable: any number of simulations, on any
 * threads, may share one.
 */
#ifndef SIDEPORT_NETLIST_NETS_NETLIST_H
#define SIDEPORT_NETLIST_NETS_NETLIST_H

#include "base/core/diag.h"
#include "netlist/part/part.h"

#define NO_INDEX UINT32_MAX

struct pin_ref {
    uint32_t component;
    uint32_t pin; /* index into the part's pins */
};

struct component {
    const char *ref;
    const struct part *part;
    const uint32_t *nets;               /* one for each of the part's pins */
    const char *value_text;             /* as written; NULL without one */
    double value;                       /* ohms, farads, henries or hertz */
    const struct parameter *parameters; /* the part's, in its order, with the board's overrides */
    const uint8_t *contents;            /* a memory's first bytes; NULL without any */
    size_t contents_size;
    const char *note, *source; /* free text; NULL without */
    const char *card;          /* "B:NAME" on a card plugged in beside the board; else NULL */
    bool powered;              /* false: cut from its supply, so it drives and reads nothing */
    bool is_element; /* "RN1:3", a resistor of the network before it; edits cannot name it */
};

struct net {
    const char *name; /* unique; a net that the board does not name is called after its first pin */
    const struct pin_ref *pins;
    size_t pin_count;
    uint64_t lines; /* the bus lines that connector pins bring to it */
    bool is_supply;
    double volts;
};

/* Two supplies that the wiring or an edit joins. Their net has the voltage nearer to ground. */
struct supply_short {
    uint32_t net;
    const char *names[2];
};

struct netlist {
    const char *name;
    const char *revision; /* NULL if the board has none */
    const struct component *components;
    size_t component_count;
    const struct net *nets;
    size_t net_count;
    const struct supply_short *shorts;
    size_t short_count;
    const struct rail *rails; /* in order of net */
    size_t rail_count;
    uint32_t connector;          /* the first bus connector's component, or NO_INDEX */
    const struct bus_roles *bus; /* what the nets' `lines` are for; never NULL */
    const char *const *probes;   /* the pins and nets that the board suggests looking at */
    size_t probe_count;
    const char *const *edits; /* those applied after the revision */
    size_t edit_count;
};

/* Netlists come from board_build(). Accepts NULL. */
void netlist_destroy(struct netlist *netlist);

/* What a user's "U4.9", "U4.2Q" or net name means. */
struct netlist_point {
    uint32_t net;
    struct pin_ref pin; /* `component` is NO_INDEX when a net was named */
};

/* The net's wire, and no pin's view of it. */
static inline struct netlist_point net_point(uint32_t net)
{
    return (struct netlist_point){net, {NO_INDEX, NO_INDEX}};
}

/* On failure the message suggests the nearest name. */
bool netlist_find_point(const struct netlist *netlist, const char *name,
                        struct netlist_point *point, struct diag *diag);

/* The index of the fitted component with this reference, or NO_INDEX. */
uint32_t netlist_find_component(const struct netlist *netlist, const char *ref);

#define PIN_NAME_SIZE 96

/* Writes "U4.9" (or "Q1.B", for a part whose pins go by name) and returns `name`. */
const char *netlist_pin_name(const struct netlist *netlist, struct pin_ref pin,
                             char name[PIN_NAME_SIZE]);
/* Whether the board names the net, and not a netlister or its first pin. It must have a pin. */
bool net_has_name(const struct netlist *netlist, const struct net *net);

/* Returned by value, for use within one expression. */
struct signal_label {
    char text[4 * PIN_NAME_SIZE]; /* a net's name has up to 255 bytes */
};

/* "/WRITE (U4.11)", or only "U4.11" where the board gives the net no name. */
struct signal_label signal_label(const struct netlist *netlist, struct pin_ref pin);

/* Whether some pin on the net is an output, or can be one. */
bool net_has_output(const struct netlist *netlist, uint32_t net);

static inline const struct part_pin *netlist_pin(const struct netlist *netlist, struct pin_ref pin)
{
    return &netlist->components[pin.component].part->pins[pin.pin];
}

static inline uint32_t netlist_net_of(const struct netlist *netlist, struct pin_ref pin)
{
    return netlist->components[pin.component].nets[pin.pin];
}

/* The net at the other end of a part with two pins. */
static inline uint32_t netlist_net_across(const struct netlist *netlist, struct pin_ref pin)
{
    return netlist->components[pin.component].nets[1 - pin.pin];
}

#endif
