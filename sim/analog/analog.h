/*
 * Islands of transistors, diodes, capacitors and relays, solved beside the logic; what a meter and
 * a telephone exchange make of them; and the same circuits for ngspice.
 */
#ifndef SIDEPORT_SIM_ANALOG_ANALOG_H
#define SIDEPORT_SIM_ANALOG_ANALOG_H

#include "sim/kernel/kernel.h"

/* ---- analog.c
 * Voltages, currents and contacts of a running simulation.
 *
 * The nets that touch a diode, transistor, coil, contact, telephone line or signal capacitor form
 * islands, which are solved as circuits. Readings are for the simulation's present time, so with a
 * computer call computer_finish first. Looking never changes a result.
 */

/* A crossing this soon after an edge is put down to that edge, so fast loops are seen as loops. */
#define ANALOG_CAUSE_WINDOW PS_PER_US

enum quantity {
    QUANTITY_VOLTS,  /* of a net, against ground */
    QUANTITY_AMPS,   /* into a component's pin 1, anode, collector or coil; a line's loop current */
    QUANTITY_CLOSED, /* 1 while a relay's normally open contact is closed, else 0 */
};

struct gauge {
    enum quantity quantity;
    uint32_t index; /* of the net, or of the component */
};

/* Whether the net or component is in an island, and has that quantity. */
bool analog_has(const struct sim *sim, struct gauge gauge);
/* False if it has not, or if its island could not be solved, of which there is then a finding. */
bool analog_read(const struct sim *sim, struct gauge gauge, double *value);

/* Whether the net is in an island that has a relay. */
bool analog_near_relay(const struct sim *sim, uint32_t net);

/*
 * What a 10 megohm meter to ground would settle at, on any net. Where logic drives a net outside
 * the islands, that is its typical voltage. False if it is unknown.
 */
bool analog_meter(const struct sim *sim, uint32_t net, double *volts);
/*
 * The voltage that a plan expects, and that `wave` reports. A net that floats is read as that meter
 * would, since leakage alone could hold it anywhere. False if it is unknown.
 */
bool analog_volts(const struct sim *sim, uint32_t net, double *volts);
/* Whether discrete parts decide the meter's reading now, and not the typical levels of logic. */
bool analog_meter_solves(const struct sim *sim, uint32_t net);

/* How much of a card without power is taken to conduct. A real card lies between the extremes. */
enum conduction {
    CONDUCTS_LEAST,    /* no junction does, and an inductor has a long, thin winding */
    CONDUCTS_MODELLED, /* the discrete parts, by their figures */
    CONDUCTS_MOST,     /* and each chip too, between any two of its pins */
};

/* A meter on its ohms or diode range: a source of `volts` behind `ohms`, between two nets. */
struct test_leads {
    uint32_t red, black;
    double volts, ohms;
};

/*
 * The voltage at which the leads settle, on a card that is out of its computer and off any
 * telephone line. NAN if that cannot be solved.
 */
double analog_test_volts(const struct netlist *netlist, struct test_leads leads,
                         enum conduction conduction);

struct analog_watch {
    struct gauge gauge; /* one that analog_has */
    /* Called in time order, at the solver's own steps; between them the value moves smoothly. */
    void (*changed)(void *context, size_t id, ps_t time, double value);
    void *context;
    size_t id;
    bool for_trace; /* reports only while tracing is on */
};

/* A watch keeps no cycle from being quiet. */
void analog_watch(struct sim *sim, const struct analog_watch *watch);

/*
 * If an island has been slowing the run, a sentence that names its parts and says why, for the
 * caller to free. Otherwise NULL.
 */
char *analog_explain_slowness(const struct sim *sim);

/*
 * For the very end of a run whose Z80 has halted: if a relay is still moving, lets time pass with
 * the bus as it is, until the exchange has heard the outcome. Tracing ends, and a computer cannot
 * run on afterwards.
 */
void analog_let_relays_rest(struct sim *sim);

/* ---- attach.c
 * What the kernel calls, in this order, to put the islands into a simulation.
 *
 * A net of an island that logic drives gets two nodes. The island listens to the one that the
 * outputs drive, and drives the one that the inputs and the host read.
 */

struct analog *analog_create(const struct builder *builder);
bool analog_splits_net(const struct sim *sim, uint32_t net);
/* Once every other driver is in place. */
void analog_add(struct builder *builder);
/* Once the graph is built. */
void analog_connect(const struct builder *builder);
/* When findings begin: reports what is wrong from the start. */
void analog_begin(struct sim *sim);
/* The level of this net is going to be watched. */
void analog_expose_net(struct sim *sim, uint32_t net, bool for_trace);

/* Whether an island gives the net its level, and does not merely load it as an LED does. */
bool analog_decides_net(const struct sim *sim, uint32_t net);
/* Whether that island has yet to come to rest. */
bool analog_moves_net(const struct sim *sim, uint32_t net);
/* To the kernel, a slow island's crossing is a stimulus of its own. This gives the one behind it.
 */
ps_t analog_first_origin(const struct sim *sim, ps_t origin);
/* The origin of the last edge into the timer's island; PS_LONG_AGO if it is no island's. */
ps_t analog_timer_origin(const struct sim *sim, const struct timer *timer);

/* ---- phone.c: What an exchange hears on a telephone line, from the loop current alone. */

struct phone_range {
    double least, most;
};

struct phone_limits {
    const char *name; /* "na" or "uk" */
    const char *title;
    struct phone_range pps, break_percent;
    ps_t least_gap; /* between digits */
    const char *source;
};

/* NULL gives the default, North America's. An unknown name gives NULL, and a message. */
const struct phone_limits *phone_limits_find(const char *name, struct diag *diag);

/* What is measured of each pulse, and held against the limits. */
enum phone_figure {
    PHONE_PPS,
    PHONE_BREAK_PERCENT,
    PHONE_BREAK_MS,
    PHONE_GAP_MS, /* before a digit's first */
    PHONE_FIGURES,
};

/*
 * "9.85" or "9.94 to 10.02"; "" if it was not measured. Every report spells figures so, and one
 * that is outside the limits is never rounded onto them.
 */
struct short_text phone_spell(const struct phone_limits *limits, enum phone_figure figure,
                              struct phone_range seen);
/* "8 to 11" or "700 or more". */
struct short_text phone_spell_limit(const struct phone_limits *limits, enum phone_figure figure);

enum phone_event_kind {
    PHONE_OFF_HOOK,
    PHONE_DIGIT,
    PHONE_FLASH,
    PHONE_HANG_UP,
};

/* "off-hook", "digit", "flash" or "hang-up". */
const char *phone_event_name(enum phone_event_kind kind);

struct phone_event {
    enum phone_event_kind kind;
    ps_t time, duration;
    /* A digit's: */
    char digit; /* '?' for more than ten pulses */
    unsigned pulses;
    double pps, break_percent; /* means; 0 for a single pulse, which has no period */
    ps_t mean_break;
    ps_t gap;                               /* since the digit before, in the same call; else 0 */
    struct phone_range seen[PHONE_FIGURES]; /* of single pulses; zeros where there is no figure */
};

#define PHONE_PROBLEM_SIZE 320

struct phone_hearing {
    bool has_line; /* otherwise the rest is as for a line on which nothing happened */
    const struct phone_limits *limits;
    struct phone_event *events;
    size_t event_count;
    char *digits; /* never NULL */
    size_t pulses;
    ps_t mean_break;
    /* Means over all pulses. If every digit is a 1, there is no period, and they are 0. */
    double pps, break_percent;
    bool rate_measured;
    struct phone_range seen[PHONE_FIGURES]; /* over all digits */
    bool off_hook;                          /* at the end */
    size_t pulses_coming;                   /* of a digit that has yet to end */
    enum phone_figure broken;               /* the first that is not within the limits, if any is */
    bool within_limits;                     /* true without pulses */
    char problem[PHONE_PROBLEM_SIZE];       /* the first limit broken, without a full stop */
};

/* What the board's first line has heard up to the simulation's present time. */
void phone_listen(const struct sim *sim, const struct phone_limits *limits,
                  struct phone_hearing *heard);
/*
 * The same in a run that goes on, and has no event before `now`. A digit or a pulse that is under
 * way is not taken as ended.
 */
void phone_listen_so_far(const struct sim *sim, ps_t now, const struct phone_limits *limits,
                         struct phone_hearing *heard);
/* What it would hear of a loop that closes, opens, closes... at these times, with no bounce. */
void phone_hear_edges(ps_t *edges, size_t count, const struct phone_limits *limits,
                      struct phone_hearing *heard);
/* That line; NULL if the board has none. */
const struct component *phone_line(const struct sim *sim);
/* Its loop is open below the least of these currents, and closed above the most. */
struct phone_range phone_thresholds(const struct sim *sim);
/* The unknown chips that may have worked that line, or its relay, unseen. */
unknown_set phone_doubt(const struct sim *sim);
void phone_hearing_finish(struct phone_hearing *heard); /* accepts a zeroed one */

/* ---- Safety
 * What would hurt a person or burn a part, judged from the netlist with no simulation.
 * Each function adds its findings to the log, at time 0.
 */

/*
 * `isolation` if a telephone line has a path to the computer's circuit; else `not_judged`
 * for each unknown part or open jumper between the two. Every simulation reports these itself.
 */
void safety_judge_line(const struct netlist *netlist, struct finding_log *log);
/* By net: whether the line's voltage can reach it, going no further than the computer's first. */
const bool *safety_line_side(const struct netlist *netlist, struct arena *arena);

/*
 * `overvoltage` for each relay whose coil would be above its maximum at some level of its drive;
 * `not_judged` where that hangs on an unknown chip, or the relay has no rating and gets much.
 */
void safety_judge_coils(const struct netlist *netlist, struct finding_log *log);

/* A transistor is saturated while its base is this far above its collector; a PNP's, below. */
#define SATURATION_VOLTS 0.4

/* A switch that is not saturated at the worst corner of its circuit's tolerances. */
struct weak_switch {
    uint32_t component;
    struct tolerances tolerances;
    uint8_t *extremes;  /* that corner: an `enum extreme` for each */
    bool even_as_it_is; /* it is not saturated in the netlist itself either */
    double base_amps, collector_volts;
    double load_amps, gain; /* through a perfect switch, and the gain at that current */
};

struct weak_switches {
    struct weak_switch *items;
    size_t count;
    size_t left_out; /* transistors past the limits */
};

struct weak_switches safety_find_weak_switches(const struct netlist *netlist, struct arena *arena);
struct finding_site weak_switch_site(const struct netlist *netlist, const struct weak_switch *weak);
char *weak_switch_describe(const struct netlist *netlist,
                           const struct weak_switch *weak); /* to free */
/* `not_saturated` for each of those. */
void safety_judge_switches(const struct netlist *netlist, struct finding_log *log);
/* The same among the findings of a simulation that has just begun. */
void analog_report_switches(struct sim *sim);

/* The words of a coil's `overvoltage`, for a simulation that comes to it by itself. */
void describe_coil_overvoltage(struct finding *finding, const struct component *relay,
                               double volts);

/* ---- spread.c: The tolerances that can make a difference to a simulation. */

struct analog_spread {
    struct tolerances tolerances; /* of every island, and of the parts round the one asked about */
    size_t own_count;             /* those of its own circuit, which come first */
    bool is_solved;               /* it is in an island */
};

struct analog_spread analog_spread(const struct netlist *netlist, uint32_t component,
                                   struct arena *arena);

/* ---- spice.c: A netlist's analog islands as a deck for ngspice. */

/*
 * Appends a deck that `ngspice -b` runs as it is. The logic outputs that feed the islands start low
 * and go high in turn. Fails, with a message, if the board has no island.
 */
bool spice_write(struct strbuf *out, const struct netlist *netlist, struct diag *diag);

/* ---- spice_check.c
 * Runs ngspice on the exported deck, and our solver on the same circuit and stimulus. */

#define SPICE_LEVEL_TOLERANCE 0.03
#define SPICE_TIME_TOLERANCE 0.05

struct spice_row {
    char *what;          /* "K1 current, steady, BIT0 high" */
    const char *unit;    /* "A", "V" or "s" */
    double ours, theirs; /* INFINITY for what one of them lacks */
    double leeway;       /* beyond the tolerance: the tip of a spike that a ramp may blunt */
    bool agrees;
};

struct spice_check {
    struct spice_row *rows; /* none if the board has no island */
    size_t row_count;
    size_t disagreements;
    char *idle_parts; /* "C1, R1": those of islands that nothing switches; else "" */
    struct arena arena;
};

/* False if ngspice is missing or either solver fails. Finish the result in any case. */
bool spice_check_run(const struct netlist *netlist, const struct surroundings *surroundings,
                     struct spice_check *check, struct diag *diag);
void spice_check_finish(struct spice_check *check);

#endif
