/*
 * The primitives that a chip's behaviour is lowered to. The kernel, the quiet-cycle proof and the
 * Verilog export know these and nothing about any particular chip.
 *
 * When pins change, a chip takes these steps in no time: nodes, stored bits, memory, nodes again,
 * outputs. Only outputs have delays.
 */
#ifndef SIDEPORT_NETLIST_PART_LOGIC_H
#define SIDEPORT_NETLIST_PART_LOGIC_H

#include "base/core/picoseconds.h"
#include "netlist/part/expr.h"

enum corner {
    CORNER_TYP,
    CORNER_MAX,
    CORNER_COUNT,
};

enum transition {
    TRANSITION_LH,
    TRANSITION_HL,
    TRANSITION_ZH,
    TRANSITION_ZL,
    TRANSITION_HZ,
    TRANSITION_LZ,
    TRANSITION_COUNT,
};

/* A named intermediate value. It names only pins, stored bits, memory outputs and earlier nodes. */
struct logic_node {
    unsigned signal;
    struct expr function;
};

/*
 * One stored bit. Any expression may be absent; a latch has `load` and no `clock`. `set` and
 * `clear` win over `load`, which wins over `clock`. Those four depend on pins alone, directly or
 * through nodes, and are active at 1 (`clock` on its rise).
 */
struct logic_bit {
    unsigned signal;
    struct expr clock, next;
    struct expr load, load_value;
    struct expr set, clear;
    enum level both; /* what is stored while `set` and `clear` are both active */
};

#define MAX_ADDRESS_BITS 20
#define MAX_WORD_BITS 8

/* Signal numbers, least significant first. The addressed word follows `data_in` during `write`. */
struct logic_memory {
    unsigned address_bits, word_bits;
    uint8_t read_address[MAX_ADDRESS_BITS];
    uint8_t data_out[MAX_WORD_BITS]; /* signals of its own, for outputs to name */
    struct expr write;               /* absent in a ROM; depends on pins alone */
    uint8_t write_address[MAX_ADDRESS_BITS];
    uint8_t data_in[MAX_WORD_BITS];
};

struct logic_arc {
    uint64_t from;    /* pin signals */
    struct expr when; /* it applies unless this is 0 after the change; may be absent */
    ps_t delay[CORNER_COUNT][TRANSITION_COUNT]; /* 0 where it gives no figure */
    const char *source;
    bool estimated;
};

struct logic_output {
    unsigned pin; /* index into the part's pins */
    struct expr function;
    struct expr enable;  /* three-state: drives at 1, floats at 0; absent otherwise */
    bool open_collector; /* a 1 floats; its arcs give LZ and ZL */
    const struct logic_arc *arcs;
    size_t arc_count;
    /* Memories: a new level comes no sooner than `access` after any of these pins last changed. */
    uint64_t access_from;
    ps_t access[CORNER_COUNT];
};

enum limit_kind {
    LIMIT_SETUP,
    LIMIT_HOLD,
    LIMIT_RECOVERY, /* from the release of an asynchronous pin to the edge */
    LIMIT_WIDTH,    /* of the pulse that the edge begins */
    LIMIT_PERIOD,
};

struct logic_limit {
    enum limit_kind kind;
    uint64_t data;      /* setup, hold, recovery: the pin signals that must be steady */
    unsigned reference; /* a pin signal, or a node that depends on pins alone */
    bool rising;        /* which edge of `reference` */
    struct expr when;   /* it applies unless this is 0 at that edge; may be absent */
    ps_t minimum;
    const char *source;
    bool estimated;
};

struct logic_signal {
    const char *name;
    int pin; /* index into the part's pins, whose level it reads; -1 if internal */
};

struct logic {
    const struct logic_signal *signals;
    const struct logic_node *nodes;
    const struct logic_bit *bits;
    const struct logic_memory *memory; /* NULL without one */
    const struct logic_output *outputs;
    const struct logic_limit *limits;
    size_t signal_count, node_count, bit_count, output_count, limit_count;
};

const char *logic_transition_name(enum transition transition); /* "LH", "ZL"... */
const char *logic_limit_name(enum limit_kind kind);            /* "setup", "width"... */

/* A memory's list of signals, as a mask. */
uint64_t logic_mask(const uint8_t *signals, unsigned count);
/* The signals, and all that the nodes among them name. */
uint64_t logic_through_nodes(const struct logic *logic, uint64_t cone);
/* `support`, and all that the nodes and memory outputs in it depend on. Stored bits end it. */
uint64_t logic_cone(const struct logic *logic, uint64_t support);

/* Brings every node in `signals` up to date. */
void logic_update_nodes(const struct logic *logic, struct levels *signals);

/* What the output tends to: 0, 1, Z, or X if its function or its enable leaves that in doubt. */
enum level logic_output_level(const struct logic_output *output, struct levels signals);

/*
 * How long the output takes from one level to another after the pins in `changed` moved: the
 * shortest figure among the arcs that apply, or among all its arcs if none of those gives one.
 * A change to X takes the shortest figure that leaves `from`. From X, a change to 1 takes LH, to
 * 0 HL, and to Z the shorter of HZ and LZ (an open collector's ZL stands in for HL). Never 0.
 */
ps_t logic_delay(const struct logic_output *output, enum corner corner, uint64_t changed,
                 struct levels signals, enum level from, enum level to);

#endif
