/* A type of part: its pins, and what it is. Parts are immutable once loaded. */
#ifndef SIDEPORT_NETLIST_PART_PART_H
#define SIDEPORT_NETLIST_PART_PART_H

#include "base/core/diag.h"
#include "netlist/part/bus_lines.h"
#include "netlist/part/logic.h"

enum part_kind {
    PART_LOGIC,
    PART_BUS_CONNECTOR,
    PART_OPAQUE,     /* not simulated: a header, a pad, a chip that we do not know */
    PART_SWITCH,     /* its closed contacts join nets when the netlist is built */
    PART_OSCILLATOR, /* a square wave on its output pin, at the component's value in hertz */
    PART_RESISTOR,   /* pins[0] and pins[1], as for the next two */
    PART_CAPACITOR,
    PART_INDUCTOR,
    PART_DIODE,
    PART_NPN,
    PART_PNP,
    PART_RELAY,
    PART_PHONE_LINE,
    PART_RESISTOR_NETWORK, /* a resistor of the component's value across each of `pairs` */
};

enum pin_role {
    PIN_PASSIVE,
    PIN_INPUT,
    PIN_OUTPUT,
    PIN_BIDIRECTIONAL,
    PIN_POWER,
    PIN_GROUND,
    PIN_UNUSED, /* no connection inside the package */
    PIN_BUS,    /* a connector's pin that carries `line` */
    PIN_SUPPLY, /* a connector's pin that carries `volts` */
};

struct part_pin {
    const char *number;
    const char *name;
    enum pin_role role;
    enum bus_line line;
    double volts;
    double input_low_amps, input_high_amps; /* the most that an input takes, as magnitudes */
};

/* A chip's VCC or GND. */
static inline bool pin_is_power(const struct part_pin *pin)
{
    return pin->role == PIN_POWER || pin->role == PIN_GROUND;
}

/* The DC behaviour of a logic part's pins. */
struct part_dc {
    enum level floating_reads; /* 1 for LS, X for CMOS */
    double input_low_volts, input_high_volts, threshold_volts, hysteresis_volts;
    double rated_low_amps, rated_high_amps;
    double output_high_min_volts;
    double low_volts, low_ohms, high_volts, high_ohms; /* each level as a Thevenin source */
    bool high_sinks;                                   /* CMOS does; an LS high cannot */
    const char *source;
};

/* How far a figure can be trusted. */
enum basis {
    BASIS_DATA_SHEET,
    BASIS_DERIVED,
    BASIS_ASSUMED,
};

/* A named figure of a discrete part, in SI units. A board may override it. */
struct parameter {
    const char *name;
    double value;
    const char *unit;
    enum basis basis;
    const char *source;
};

#define MAX_PART_PINS 256

/* Two indices into a part's pins. */
struct pin_pair {
    unsigned a, b;
};

struct part {
    const char *type;   /* "74LS32" */
    const char *title;  /* "Quad 2-input OR gate" */
    const char *family; /* "LS", "HC", "HCT"...; NULL unless logic */
    const char *source;
    enum part_kind kind;
    const struct part_pin *pins;
    size_t pin_count;
    struct logic logic;
    struct part_dc dc;
    const struct parameter *parameters;
    size_t parameter_count;
    const struct pin_pair *pairs; /* a network's resistors; a switch's contacts (none: any two) */
    size_t pair_count;
    const char *note; /* what the model leaves out or assumes; NULL if nothing */
};

/* As a definition spells it: "logic", "bus-connector", "npn"... */
const char *part_kind_name(enum part_kind kind);

/* The index of the pin with this number or name, in any letter case; -1 if there is none. */
int part_find_pin(const struct part *part, const char *number_or_name);
/* What follows the dot in a pin's usual name: "9", or "B" for a transistor's base. */
const char *part_pin_label(const struct part *part, size_t pin);
/* The index of the parameter with this name, in any letter case; -1 if there is none. */
int part_find_parameter(const struct part *part, const char *name);

/*
 * The contacts that a switch's value closes: "open" (or NULL), "closed", pins ("1-2, 5-6"), a digit
 * a contact ("0110", 1 is closed) or contact numbers ("2,3"). The message gives no place.
 */
bool part_switch_closes(const struct part *part, const char *value,
                        struct pin_pair closed[MAX_PART_PINS], size_t *count, struct diag *diag);

#endif
