/* What a part can do to its nets, and what can move its outputs, from the wiring alone. */
#ifndef SIDEPORT_NETLIST_NETS_INFLUENCE_H
#define SIDEPORT_NETLIST_NETS_INFLUENCE_H

#include "netlist/nets/netlist.h"

/* Whether an opaque part is only a place to plug or solder something, and no unknown chip. */
bool part_is_header(const struct part *part);
/* Whether it is a discrete part, any of whose pins may move the others. */
bool part_conducts(const struct part *part);

/* NULL unless the pin is an output of a logic part. */
const struct logic_output *pin_output(const struct netlist *netlist, struct pin_ref pin);

/* What a pin can do to its net. */
enum pin_drive {
    DRIVE_NONE, /* also a three-state output whose enable is tied off */
    DRIVE_ALWAYS,
    DRIVE_THREE_STATE,
    DRIVE_OPEN_COLLECTOR,
};

enum pin_drive pin_drive(const struct netlist *netlist, struct pin_ref pin);

/* Whether it has no way to let go, however its chip is wired. */
static inline bool output_is_always_on(const struct logic_output *output)
{
    return !output->enable.length && !output->open_collector;
}

/* Whether it is an input of a chip that has power. */
bool pin_is_heard(const struct netlist *netlist, struct pin_ref pin);

/* The bus lines that it drives as an output, at once or through one resistor. */
uint64_t pin_lines_driven(const struct netlist *netlist, struct pin_ref pin);
/* A BIT() for each `enum part_kind` on the net. */
uint64_t net_part_kinds(const struct netlist *netlist, const struct net *net);
/* The bus lines that reach more of the card than its connector. */
uint64_t netlist_lines_used(const struct netlist *netlist);

/* The signals that decide when a bit is stored: its clock, load, set and clear. */
uint64_t bit_controls(const struct logic_bit *bit);
/* Those of all of a part's bits, and of its memory's write. */
uint64_t logic_controls(const struct logic *logic);
/* The signals that every bit of a register heeds at its clock: its enables. */
uint64_t logic_clock_enables(const struct logic *logic);
/* The signals that reach those of `support` by way of the part's stored bits. */
uint64_t logic_behind_bits(const struct logic *logic, uint64_t support);
/* Every signal that can move the output or its enable, at once or by way of stored bits. */
uint64_t logic_behind_output(const struct logic *logic, const struct logic_output *output);

/* A way for one net to move another. */
struct influence {
    uint32_t from, to;
    struct pin_ref input, output_pin;
    const struct logic_output *output;       /* NULL across a discrete part */
    unsigned signal;                         /* of the input, in a logic part */
    bool stored;                             /* by way of a flip-flop or a memory */
    struct influence *next_into, *next_from; /* with the same `to`, or `from`; NULL at the end */
};

/* All of a netlist's. None passes through an unknown chip, or one without power. */
struct influences {
    const struct netlist *netlist;
    struct influence *items; /* sorted by `to`, and then by `from` */
    size_t count;
    struct influence **first_into, **first_from; /* by net */
};

void influences_init(struct influences *influences, const struct netlist *netlist);
void influences_finish(struct influences *influences);

typedef bool influence_test(const void *context, const struct influence *influence);
/* Carries the bits of each net on, along every influence that `passes`, as far as they get. */
void influences_spread(const struct influences *influences, uint64_t *bits, influence_test *passes,
                       const void *context);
/* A test, with the netlist as its context: it moves a net that is no bus line and no supply. */
bool influence_stays_on_card(const void *netlist, const struct influence *influence);

#endif
