/*
 * Does a real card behave like its netlist? Drives the netlist with a capture's bus lines, and
 * compares the card's captured pins, and the lines that it answers on, with the simulated ones.
 *
 *     struct replay *replay = replay_load(&(struct replay_config){.path = path, .netlist = sound,
 *                                                                 .host = host}, diag);
 *     if (replay_agrees(replay, damaged)) ...         any netlist of that board, on any thread
 *     replay_destroy(replay);
 *
 * A loaded replay is immutable. The card starts in an unknown state, and what is unknown matches
 * anything, so no mismatch means "not refuted": `compared` says how much that is worth.
 */
#ifndef SIDEPORT_VERIFY_REPLAY_REPLAY_H
#define SIDEPORT_VERIFY_REPLAY_REPLAY_H

#include "vcd/diagram/diagram.h"
#include "vcd/read/read.h"
#include "verify/common/common.h"

/* All but `path` may be left zero. */
struct replay_config {
    const char *path;
    const struct netlist *netlist; /* gives meaning to pin and net names; only used in loading */
    const struct host_desc *host;  /* for the connector pins that repeat one of the Z80's */
    const char *const *maps;       /* each "CHANNEL=SIGNAL", or the path of a file of those */
    size_t map_count;
    const char *const *assumptions; /* each "LINE=0" or "LINE=1", for lines not captured */
    size_t assumption_count;
    double rate;    /* samples a second */
    ps_t tolerance; /* 0: the default */
    ps_t skip;      /* how much of the capture's start to leave out */
    ps_t duration;  /* how much to use after that; 0: all */
};

enum channel_use {
    CHANNEL_IGNORED,
    CHANNEL_LINE,
    CHANNEL_POINT,
    CHANNEL_REPEAT, /* a second channel for a line or a net, which adds nothing */
};

struct channel_role {
    enum channel_use use;
    enum bus_line line;
    const char *signal; /* "/RD", "U4.9"; NULL if ignored */
    bool given;         /* by a map */
};

struct replay {
    const struct protocol *protocol;
    const struct bus_roles *bus;
    struct capture *capture;
    struct channel_role *roles; /* by channel */
    size_t channel_of[LINE_COUNT];
    uint64_t captured;     /* the lines that have a channel */
    struct levels assumed; /* X where the user said nothing */
    ps_t from, to;         /* the part in use */
    struct captured_cycles cycles;
    ps_t junk_time;
    bool clock_too_fast; /* CLK is captured, but not every edge of it, so it is X */

    /* The rest is for playing it. */
    struct bus_step *steps;
    size_t step_count;
    /* Masks of lines. Those in none of these, and neither captured nor assumed, are X. */
    uint64_t inactive;  /* not captured, and taken to be high */
    uint64_t copied;    /* not captured, but the host makes them from a line that is */
    struct track sound; /* 1 where pins can be compared; X at the start and around junk */
    ps_t stagger;       /* how far a strobe is moved from lines that change in the same sample */
    ps_t slack;         /* how far a simulated edge may lie from the real one */
    struct arena arena;
};

struct replay *replay_load(const struct replay_config *config, struct diag *diag);
void replay_destroy(struct replay *replay); /* accepts NULL */

/* The line that "BA0", "nRD", "IOREQ#" or "data[7]" means; LINE_NONE for any other name. */
enum bus_line line_by_usual_name(const struct protocol *protocol, const char *name);

/* A stretch in which the capture shows one level, and the simulation is sure of another. */
struct replay_mismatch {
    size_t signal; /* index into the result's signals */
    ps_t from, to; /* the first and last moments that are beyond doubt */
    enum level captured, simulated;
};

struct replay_signal {
    const char *name; /* "U4.9", "D7"; lasts as long as the replay */
    size_t compared;  /* stretches in which both levels were known */
    size_t changes;   /* times that it went from one level to the other in both */
    size_t mismatches;
    bool moves;            /* in the capture */
    struct track expected; /* where the netlist is sure; kept only if there is a mismatch */
};

struct replay_result {
    size_t compared, changes, mismatches; /* sums over the signals */
    struct replay_signal *signals;
    size_t signal_count;
    struct replay_mismatch *listed; /* the first of each signal, all in time order */
    size_t listed_count;
    struct finding_log findings; /* only those that sampling cannot cause; they have no tags */
};

struct replay_result replay_compare(const struct replay *replay, const struct netlist *netlist);
void replay_result_finish(struct replay_result *result);

/* For a diagram. `result` is NULL if nothing was compared. */
struct recording *replay_record(const struct replay *replay, const struct replay_result *result);

/* Why a signal shows less than it might: "not compared: an analog net"; else "". */
const char *replay_remark(const struct netlist *netlist, const struct replay_signal *signal);
/* What a comparison with this netlist rests on. */
void replay_assumptions(struct sentences *out, const struct replay *replay,
                        const struct netlist *netlist);
/* What no comparison can show: signs of a short on the bus lines, or of a faulty capture. */
void replay_doubts(struct sentences *out, const struct replay *replay,
                   const struct netlist *netlist);

/* Whether there is no mismatch. Stops soon after the first, so it is quicker than comparing. */
bool replay_agrees(const struct replay *replay, const struct netlist *netlist);

#endif
