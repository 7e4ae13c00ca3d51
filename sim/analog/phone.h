/* What an exchange hears on a telephone line, from the loop current alone. */
#ifndef SIDEPORT_SIM_ANALOG_PHONE_H
#define SIDEPORT_SIM_ANALOG_PHONE_H

#include "netlist/nets/unknowns.h"
#include "sim/sim.h"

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
    ps_t gap; /* since the digit before, in the same call; else 0 */
};

#define PHONE_PROBLEM_SIZE 320

/* A relay in the line's circuit whose coil has never had enough current to pull it in. */
struct weak_relay {
    const char *ref; /* NULL if there is none */
    double peak_amps, needed_amps;
};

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
    struct phone_range pps_seen, break_seen; /* of single pulses */
    ps_t shortest_gap;                       /* 0 with fewer than two digits */
    bool off_hook;                           /* at the end */
    struct weak_relay weak_relay;
    bool within_limits;               /* true without pulses */
    char problem[PHONE_PROBLEM_SIZE]; /* the first limit broken, without a full stop */
};

/* What the board's first line has heard up to the simulation's present time. */
void phone_listen(const struct sim *sim, const struct phone_limits *limits,
                  struct phone_hearing *heard);
/* The unknown chips that may have worked that line, or its relay, unseen. */
unknown_set phone_doubt(const struct sim *sim);
void phone_hearing_finish(struct phone_hearing *heard); /* accepts a zeroed one */

#endif
