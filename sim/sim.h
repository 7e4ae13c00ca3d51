/*
 * The event-driven kernel: one netlist, driven from outside through bus lines or forced nets.
 *
 *     sim = sim_create(&config);
 *     sim_watch(sim, &watch);                  any number, before power-up
 *     sim_drive(sim, start, lines, levels);    the levels to power up with
 *     sim_power_up(sim, start);                settles in no time, with no edges
 *     sim_begin(sim, 0);                       checks and watches start
 *     sim_drive(...); sim_run_until(...);      times never decrease
 *     sim_finish(sim);
 */
#ifndef SIDEPORT_SIM_SIM_H
#define SIDEPORT_SIM_SIM_H

#include "base/core/probe.h"
#include "sim/kernel/finding.h"

enum power_up {
    POWER_UP_X,
    POWER_UP_0,
    POWER_UP_1,
    POWER_UP_RANDOM,
};

#define DEFAULT_CHARGE_HOLD (500 * PS_PER_NS)
/* A pulse shorter than this at a clock, an asynchronous pin or an enable is a glitch. */
#define RUNT_WIDTH (25 * PS_PER_NS)

struct engine;

struct sim_options {
    enum corner corner;
    enum power_up power_up;
    uint64_t seed;
    ps_t charge_hold;            /* how long a released net keeps its level */
    const struct engine *engine; /* evaluates the chips in the kernel's place; may be NULL */
    bool unknown_chips_idle;     /* they drive nothing, as in the Verilog; an engine implies it */
};

#define SIM_OPTIONS_DEFAULT ((struct sim_options){.seed = 1, .charge_hold = DEFAULT_CHARGE_HOLD})

struct sim_config {
    const struct netlist *netlist; /* must outlive the simulation */
    struct sim_options options;
    bool hosted;                 /* a host drives the bus lines, and pulls up the shared ones */
    const uint32_t *forced_nets; /* the nets that sim_force may drive */
    size_t forced_count;
    struct cycle_tag (*tag)(void *context); /* may be NULL */
    void *tag_context;
};

struct sim;

struct sim *sim_create(const struct sim_config *config);
void sim_destroy(struct sim *sim);

void sim_power_up(struct sim *sim, ps_t time);
void sim_begin(struct sim *sim, ps_t time);
/* Runs everything due at or before `time`. */
void sim_run_until(struct sim *sim, ps_t time);
/* Closes what is still going on, and sorts the findings. The simulation can be resumed. */
void sim_finish(struct sim *sim);

ps_t sim_now(const struct sim *sim);
/* When the circuit will next change by itself; PS_NEVER if it has settled. */
ps_t sim_next_event(const struct sim *sim);
const struct netlist *sim_netlist(const struct sim *sim);

/* ---- Driving. Changes made for one time act together, once the simulation passes that time. */

/* The host's drivers on the lines of `mask` take these levels; Z lets go. */
void sim_drive(struct sim *sim, ps_t time, uint64_t mask, struct levels levels);
/* `index` counts into the configuration's `forced_nets`. */
void sim_force(struct sim *sim, ps_t time, size_t index, enum level level);

/* ---- Looking. A wire shows Z when only held charge or an input's bias is on it. */

/* A chip's input pin gives what that pin reads; any other point gives the wire. */
enum level sim_level(const struct sim *sim, struct netlist_point point);
/* What this pin's own output is driving; Z if it has none. */
enum level sim_pin_drive(const struct sim *sim, struct pin_ref pin);
/* The wires of all bus lines. */
struct levels sim_lines(const struct sim *sim);

struct sim_watch {
    struct netlist_point point; /* seen as sim_level sees it */
    void (*changed)(void *context, size_t id, ps_t time, enum level level);
    void *context;
    size_t id;
    bool for_trace; /* reports only while tracing is on */
};

void sim_watch(struct sim *sim, const struct sim_watch *watch);
/* Equal for two points that always show the same level, and below sim_view_count. */
uint64_t sim_view_key(const struct sim *sim, struct netlist_point point);
size_t sim_view_count(const struct sim *sim);
/* The bus line whose wire is all that this point shows, or LINE_NONE. */
enum bus_line sim_view_line(const struct sim *sim, struct netlist_point point);

/* Where the bus goes while tracing is on. */
struct sim_trace {
    struct probe_log *log;
    uint64_t lines; /* all the wires are reported whenever one of these changes */
    size_t lines_signal;
    size_t name_signal; /* takes the name of each named step that is played */
};

void sim_trace_bus(struct sim *sim, const struct sim_trace *trace);
/* Empties the log into its sink. sim_finish and sim_set_tracing do so too. */
void sim_flush_trace(struct sim *sim);

typedef void sim_lines_fn(void *context, ps_t time, struct levels lines);
/* Reports what the host itself drives, at each change: the stimulus for another simulator. */
void sim_watch_stimulus(struct sim *sim, sim_lines_fn *changed, void *context);
void sim_set_tracing(struct sim *sim, bool on);

/* One link in a chain of causes. */
struct sim_cause {
    uint32_t net;
    struct pin_ref driver; /* `component` is NO_INDEX for a forced net or fading charge */
    enum bus_line line;    /* the line, if the host made the change */
    ps_t time;
    enum level level;
};

/*
 * The point's last change, then the change that led to it, and so on to a stimulus. Later changes
 * overwrite the links, so ask from inside a watch. Returns how many were written.
 */
size_t sim_causes(const struct sim *sim, struct netlist_point point, struct sim_cause *chain,
                  size_t capacity);

/* A flip-flop, latch, memory or loop of gates. */
struct sim_storage {
    uint32_t component;
    const char *name; /* of the stored bit, or of the loop's output pin */
    uint64_t events;  /* times that it was clocked (unless only to hold), opened or changed */
};

const struct sim_storage *sim_storage(const struct sim *sim, size_t *count);
/* The sum of all their events. */
uint64_t sim_storage_events(const struct sim *sim);

/* One measurement against a data-sheet limit, met or not. */
struct sim_margin {
    const struct logic_limit *limit;
    struct pin_ref pin;       /* the data pin; for a width or a period, the reference */
    struct pin_ref reference; /* the pin whose change made the reference edge */
    ps_t reference_time, pin_time;
    ps_t slack; /* setup counts from the driver's start, and hold to its release */
};

typedef void sim_margin_fn(void *context, const struct sim_margin *margin);
/* No cycle is quiet while margins are watched. */
void sim_watch_margins(struct sim *sim, sim_margin_fn *measured, void *context);

/* ---- Findings. */

const struct finding_log *sim_findings(const struct sim *sim);
/* Counts an occurrence now. Returns the finding to describe if it is the first, else NULL. */
struct finding *sim_report(struct sim *sim, const struct finding_site *site);

typedef void sim_finding_fn(void *context, enum finding_kind kind, ps_t time);
/* Called at every occurrence. */
void sim_watch_findings(struct sim *sim, sim_finding_fn *found, void *context);

#endif
