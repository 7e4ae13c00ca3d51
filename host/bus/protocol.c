/* The Z80's table. */
#include "host/bus/bus.h"

#define M1 BIT(LINE_M1_N)
#define MREQ BIT(LINE_MREQ_N)
#define IORQ BIT(LINE_IORQ_N)
#define RD BIT(LINE_RD_N)
#define WR BIT(LINE_WR_N)

const struct cycle_desc cycle_descs[] = {
    [CYCLE_FETCH] = {"fetch", NULL, SPACE_MEMORY, .fetches = true, .strobes = M1 | MREQ | RD},
    [CYCLE_READ] = {"read", NULL, SPACE_MEMORY, .strobes = MREQ | RD},
    [CYCLE_WRITE] = {"write", NULL, SPACE_MEMORY, .writes = true, .strobes = MREQ | WR},
    [CYCLE_IN] = {"in", "IN", SPACE_IO, .strobes = IORQ | RD},
    [CYCLE_OUT] = {"out", "OUT", SPACE_IO, .writes = true, .strobes = IORQ | WR},
    [CYCLE_ACKNOWLEDGE] = {"acknowledge", NULL, SPACE_NONE, .acknowledges = true,
                           .strobes = M1 | IORQ},
    [CYCLE_STRETCH] = {"idle", .space = SPACE_NONE},
    [CYCLE_IDLE] = {"idle", .space = SPACE_NONE},
};

static const enum cycle_kind kinds[] = {CYCLE_FETCH, CYCLE_READ, CYCLE_WRITE,
                                        CYCLE_IN,    CYCLE_OUT,  CYCLE_ACKNOWLEDGE};

#define IN_IO (1U << CYCLE_IN | 1U << CYCLE_OUT)
#define IN_MEMORY (1U << CYCLE_READ | 1U << CYCLE_WRITE)
#define IN_M1 (1U << CYCLE_FETCH | 1U << CYCLE_ACKNOWLEDGE)

/* SOURCE_DEVICE stands for the Z80 letting go of its data. */
static const struct guarantee guarantees[] = {
    {LINES_ADDRESS, SOURCE_ADDRESS, MREQ, SOURCE_LOW, TIME_ADDRESS_TO_MREQ, IN_MEMORY | IN_M1,
     false},
    {LINES_ADDRESS, SOURCE_ADDRESS, IORQ | RD | WR, SOURCE_LOW, TIME_ADDRESS_TO_IORQ, IN_IO, false},
    {MREQ | IORQ | RD | WR, SOURCE_HIGH, LINES_ADDRESS, SOURCE_ADDRESS, TIME_ADDRESS_HELD,
     IN_IO | IN_MEMORY, true},
    {LINES_DATA, SOURCE_WRITTEN, WR, SOURCE_LOW, TIME_DATA_TO_WR_MEMORY, IN_MEMORY, false},
    {LINES_DATA, SOURCE_WRITTEN, WR, SOURCE_LOW, TIME_DATA_TO_WR_IO, IN_IO, false},
    {WR, SOURCE_HIGH, LINES_DATA, SOURCE_DEVICE, TIME_DATA_HELD, IN_IO | IN_MEMORY, false},
    {MREQ, SOURCE_LOW, MREQ, SOURCE_HIGH, TIME_MREQ_WIDTH, IN_MEMORY | IN_M1, false},
    {WR, SOURCE_LOW, WR, SOURCE_HIGH, TIME_WR_WIDTH, IN_IO | IN_MEMORY, false},
    {BIT(LINE_M1_N), SOURCE_LOW, IORQ, SOURCE_LOW, TIME_M1_TO_IORQ, IN_M1, false},
};

static const struct line_spelling spellings[] = {
    {"IOREQ", LINE_IORQ_N},   {"MRQ", LINE_MREQ_N},   {"MEMRQ", LINE_MREQ_N},
    {"MEMREQ", LINE_MREQ_N},  {"READ", LINE_RD_N},    {"WRITE", LINE_WR_N},
    {"REFRESH", LINE_RFSH_N}, {"RFRSH", LINE_RFSH_N}, {"BUSACK", LINE_BUSAK_N},
    {"BUSREQ", LINE_BUSRQ_N}, {"RST", LINE_RESET_N},  {"IRQ", LINE_INT_N},
    {"CLOCK", LINE_CLK},      {"PHI", LINE_CLK},      {"CPUCLK", LINE_CLK},
};

static bool has_all(uint64_t lines, uint64_t wanted)
{
    return (lines & wanted) == wanted;
}

static bool is_junk(struct levels lines)
{
    uint64_t low = levels_low(lines);
    return has_all(low, RD | WR) || has_all(low, MREQ | IORQ) || has_all(low, M1 | WR) ||
           has_all(low, M1 | IORQ | RD);
}

/* A cycle is one pulse of /RD or /WR, or of /IORQ during /M1. */
static uint64_t strobe_of(struct levels lines)
{
    uint64_t low = levels_low(lines);
    return has_all(low, M1 | IORQ) ? IORQ : low & (RD | WR);
}

static enum cycle_kind kind_of(struct levels lines)
{
    uint64_t low = levels_low(lines);
    uint64_t high = levels_high(lines);
    if (has_all(low, M1 | IORQ))
        return CYCLE_ACKNOWLEDGE;
    if (has_all(high, MREQ | IORQ))
        return CYCLE_IDLE;
    if (low & M1)
        return CYCLE_FETCH;
    if (low & IORQ || high & MREQ)
        return low & RD ? CYCLE_IN : CYCLE_OUT;
    return low & RD ? CYCLE_READ : CYCLE_WRITE;
}

static const struct protocol z80_protocol = {
    .processor = "Z80",
    .bus = &z80_bus_roles,
    .kinds = kinds,
    .kind_count = ARRAY_LENGTH(kinds),
    .read = {[SPACE_MEMORY] = CYCLE_READ, [SPACE_IO] = CYCLE_IN},
    .write = {[SPACE_MEMORY] = CYCLE_WRITE, [SPACE_IO] = CYCLE_OUT},
    .fetch = CYCLE_FETCH,
    .acknowledge = CYCLE_ACKNOWLEDGE,
    .first_fetch = 0x0000,
    .reset_clocks = 3,
    .clocks_between_ports = 4 + 3, /* a fetch and an operand */
    .refresh_counter = 0x7F,
    .refresh_round = 512,
    .guarantees = guarantees,
    .guarantee_count = ARRAY_LENGTH(guarantees),
    .strobe_guard = 65 * PS_PER_NS,
    /* From the ADAM manual's table. The high is the one guaranteed: a load may go that far. */
    .pin = {"an NMOS Z80", {0.2, 25, 0.0018}, {2.4, 25, 0.00025}},
    .spellings = spellings,
    .spelling_count = ARRAY_LENGTH(spellings),
    .is_junk = is_junk,
    .strobe_of = strobe_of,
    .kind_of = kind_of,
    .next_instruction = z80_next_instruction,
};

const struct protocol *protocol_of(const struct netlist *netlist)
{
    static const struct protocol *const protocols[] = {&z80_protocol};
    for (size_t i = 0; netlist && i < ARRAY_LENGTH(protocols); i++) {
        if (protocols[i]->bus == netlist->bus)
            return protocols[i];
    }
    return &z80_protocol;
}
