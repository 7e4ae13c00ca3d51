/*
 * When a host's pins move: the edges of each machine cycle, and from the host's file its timing
 * tables and the buffers between the Z80 and the card.
 */
#ifndef SIDEPORT_HOST_BUS_TIMING_H
#define SIDEPORT_HOST_BUS_TIMING_H

#include "host/machine/machine.h"
#include "netlist/part/bus_lines.h"
#include "netlist/part/logic.h"

/* R and F tell a delay from the rising clock edge from one from the falling edge. */
enum timing_symbol {
    TIME_NONE,
    TIME_ADDRESS,
    TIME_ADDRESS_FLOAT,
    TIME_DATA,
    TIME_DATA_FLOAT,
    TIME_MREQ_LOW_F,
    TIME_MREQ_HIGH_R,
    TIME_MREQ_HIGH_F,
    TIME_IORQ_LOW_R,
    TIME_IORQ_LOW_F,
    TIME_IORQ_HIGH_R,
    TIME_IORQ_HIGH_F,
    TIME_RD_LOW_R,
    TIME_RD_LOW_F,
    TIME_RD_HIGH_R,
    TIME_RD_HIGH_F,
    TIME_WR_LOW_R,
    TIME_WR_LOW_F,
    TIME_WR_HIGH_F,
    TIME_M1_LOW,
    TIME_M1_HIGH,
    TIME_RFSH_LOW,
    TIME_RFSH_HIGH,
    TIME_HALT,
    TIME_BUSAK_LOW,
    TIME_BUSAK_HIGH,
    TIME_STROBE_FLOAT,
    /* What the Z80 needs. */
    TIME_SETUP_M1,
    TIME_SETUP_READ,
    TIME_SETUP_WAIT,
    /* What it guarantees between its own pins. */
    TIME_ADDRESS_TO_MREQ,
    TIME_ADDRESS_TO_IORQ,
    TIME_ADDRESS_HELD,
    TIME_DATA_TO_WR_MEMORY,
    TIME_DATA_TO_WR_IO,
    TIME_DATA_HELD,
    TIME_MREQ_WIDTH,
    TIME_WR_WIDTH,
    TIME_M1_TO_IORQ,
    /* Not in the table. */
    TIME_DEVICE_ACCESS,
    TIME_DEVICE_RELEASE,
    TIME_MEMORY_SELECT,
    TIME_BUFFER_CONTROL,
    TIME_SYMBOL_COUNT,
};

struct timing_figure {
    const char *symbol;
    ps_t min, max; /* 0 where the table gives none */
    bool assumed;  /* scaled, and so in no data sheet */
};

/* A data sheet's figures. */
struct timing_table {
    const char *name; /* "Z80A" */
    uint32_t fastest_hz;
    const char *source; /* "the ADAM manual's timing table" */
    ps_t period;        /* for which its formulas are worked out */
    struct timing_figure figures[TIME_SYMBOL_COUNT];
};

/*
 * As simulated: the processor's table, scaled if the host was built faster. Another clock changes
 * no delay, unless it is so fast that the edges would lose their order; then they shrink with it.
 */
struct timing_figure timing_figure(const struct host_desc *host, enum timing_symbol symbol);

/* For an analysis that plays its own cycles: the same figures, with a clock at least this long. */
struct host_desc host_slowed(const struct host_desc *host, ps_t period);

/* At worst: what its grade promises at the host's clock. Its delays never shrink. */
struct timing_figure timing_limit(const struct host_desc *host, enum timing_symbol symbol);

/* What an edge puts on its lines. */
enum edge_source {
    SOURCE_LOW,
    SOURCE_HIGH,
    SOURCE_ADDRESS,
    SOURCE_REFRESH,
    SOURCE_WRITTEN,  /* the Z80's data */
    SOURCE_DEVICE,   /* a host device's data, if one answers */
    SOURCE_SELECTS,  /* the console's decode of the address */
    SOURCE_WAIT,     /* low if the host asks for a wait */
    SOURCE_STANDING, /* /HALT, and the machine's /INT and /NMI */
    SOURCE_COUNT,
};

/* One move of the Z80's own pins, at `delay`'s maximum after a clock edge. */
struct cycle_edge {
    unsigned half_clocks; /* from T1's rising edge, without waits */
    enum timing_symbol delay;
    uint64_t lines;
    enum edge_source source;
};

struct cycle_timing {
    const struct cycle_edge *edges;
    size_t edge_count;
    unsigned clocks;
    unsigned clocks_before_waits; /* /WAIT is sampled at the falling edge in the last of these */
    unsigned data_taken_at;       /* in half clocks; 0 unless it reads */
    enum timing_symbol data_setup;
    uint64_t select;      /* /MREQ or /IORQ */
    uint64_t read_strobe; /* what makes a device drive the data lines */
    const char *const *t_states;
};

/* Stretch and idle cycles share one entry, of one clock. */
const struct cycle_timing *cycle_timing(enum cycle_kind kind);
/* The cycle's first edge of this sort, which must exist. */
const struct cycle_edge *cycle_find_edge(enum cycle_kind kind, uint64_t lines,
                                         enum edge_source source);

struct buffer_timing {
    const char *part;
    ps_t delay[CORNER_COUNT][TRANSITION_COUNT];
};

/* A connector pin that repeats one of the Z80's. */
struct line_copy {
    enum bus_line to, from;
    bool inverted;
    const struct buffer_timing *buffer; /* NULL: straight */
};

/* The console selects memory in eight blocks, and brings two of those selects to the connector. */
#define SELECTED_BLOCK_LINES 0xE000U

static inline uint16_t selected_block(enum bus_line select)
{
    return select == LINE_SELECT_2000_N ? 0x2000 : 0x4000;
}

struct wiring {
    uint64_t buffered_lines;
    const struct buffer_timing *line_buffer;
    const struct buffer_timing *data_buffer; /* enabled TIME_BUFFER_CONTROL after the select */
    struct line_copy copies[2];
    bool has_selects;
};

static inline const struct wiring *host_wiring(const struct host_desc *host)
{
    return host->wiring;
}

/* The least delay of /M1, which begins a cycle, that leaves the buffers time to end the last. */
ps_t buffers_need(const struct wiring *wiring);

#endif
