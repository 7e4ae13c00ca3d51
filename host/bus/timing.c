#include "host/bus/timing.h"

#include "base/core/memory.h"

#define NS(count) ((ps_t)((count)*1000))
#define TABLE_PERIOD INT64_C(279360)

/* The formulas among the minimums are worked out for a 120 ns half clock and 15 ns edges. */
static const struct timing_figure figures[TIME_SYMBOL_COUNT] = {
    [TIME_NONE] = {"", "with the clock", 0, 0, false},
    [TIME_ADDRESS] = {"tD(AD)", "clock to address", 0, NS(110), false},
    [TIME_ADDRESS_FLOAT] = {"tF(AD)", "clock to address floating", 0, NS(90), false},
    [TIME_DATA] = {"tD(D)", "clock to data", 0, NS(150), false},
    [TIME_DATA_FLOAT] = {"tF(D)", "clock to data floating", 0, NS(90), false},
    [TIME_MREQ_LOW_F] = {"tDLf(MR)", "falling clock to /MREQ low", NS(20), NS(85), false},
    [TIME_MREQ_HIGH_R] = {"tDHr(MR)", "rising clock to /MREQ high", 0, NS(85), false},
    [TIME_MREQ_HIGH_F] = {"tDHf(MR)", "falling clock to /MREQ high", 0, NS(85), false},
    [TIME_IORQ_LOW_R] = {"tDLr(IR)", "rising clock to /IORQ low", 0, NS(75), false},
    [TIME_IORQ_LOW_F] = {"tDLf(IR)", "falling clock to /IORQ low", 0, NS(85), false},
    [TIME_IORQ_HIGH_R] = {"tDHr(IR)", "rising clock to /IORQ high", 0, NS(85), false},
    [TIME_IORQ_HIGH_F] = {"tDHf(IR)", "falling clock to /IORQ high", 0, NS(85), false},
    [TIME_RD_LOW_R] = {"tDLr(RD)", "rising clock to /RD low", 0, NS(85), false},
    [TIME_RD_LOW_F] = {"tDLf(RD)", "falling clock to /RD low", 0, NS(95), false},
    [TIME_RD_HIGH_R] = {"tDHr(RD)", "rising clock to /RD high", NS(15), NS(85), false},
    [TIME_RD_HIGH_F] = {"tDHf(RD)", "falling clock to /RD high", 0, NS(85), false},
    [TIME_WR_LOW_R] = {"tDLr(WR)", "rising clock to /WR low", 0, NS(65), false},
    [TIME_WR_LOW_F] = {"tDLf(WR)", "falling clock to /WR low", 0, NS(80), false},
    [TIME_WR_HIGH_F] = {"tDHf(WR)", "falling clock to /WR high", 0, NS(80), false},
    [TIME_M1_LOW] = {"tDL(M1)", "clock to /M1 low", 0, NS(100), false},
    [TIME_M1_HIGH] = {"tDH(M1)", "clock to /M1 high", 0, NS(100), false},
    [TIME_RFSH_LOW] = {"tDL(RF)", "clock to /RFSH low", 0, NS(130), false},
    [TIME_RFSH_HIGH] = {"tDH(RF)", "clock to /RFSH high", 0, NS(120), false},
    [TIME_HALT] = {"tD(HT)", "falling clock to /HALT", 0, NS(300), false},
    [TIME_BUSAK_LOW] = {"tDL(BA)", "rising clock to /BUSAK low", 0, NS(100), false},
    [TIME_BUSAK_HIGH] = {"tDH(BA)", "falling clock to /BUSAK high", 0, NS(100), false},
    [TIME_STROBE_FLOAT] = {"tF(C)", "clock to the strobes floating", 0, NS(80), false},
    [TIME_SETUP_M1] = {"tSr(D)", "data before the rising clock in M1", NS(35), 0, false},
    [TIME_SETUP_READ] = {"tSf(D)", "data before the falling clock in a read", NS(50), 0, false},
    [TIME_SETUP_WAIT] = {"tS(WT)", "/WAIT before the falling clock", NS(70), 0, false},
    [TIME_ADDRESS_TO_MREQ] = {"tacm", "address before /MREQ", NS(70), 0, false},
    [TIME_ADDRESS_TO_IORQ] = {"taci", "address before an I/O strobe", 209360, 0, false},
    [TIME_ADDRESS_HELD] = {"tca", "address held after a strobe", NS(85), 0, false},
    [TIME_DATA_TO_WR_MEMORY] = {"tdcm", "data before /WR, memory", 109360, 0, false},
    [TIME_DATA_TO_WR_IO] = {"tdci", "data before /WR, I/O", NS(-35), 0, false},
    [TIME_DATA_HELD] = {"tcdf", "data held after /WR", NS(65), 0, false},
    [TIME_MREQ_WIDTH] = {"tw(MRL)", "/MREQ low", 249360, 0, false},
    [TIME_WR_WIDTH] = {"tw(WRL)", "/WR low", 249360, 0, false},
    [TIME_M1_TO_IORQ] = {"tmr", "/M1 before /IORQ in an acknowledge", 628720, 0, false},
    [TIME_DEVICE_ACCESS] = {"access", "strobe to a host device's data", 0, NS(150), true},
    [TIME_DEVICE_RELEASE] = {"release", "strobe to a host device letting go", 0, NS(20), true},
    [TIME_MEMORY_SELECT] = {"select", "/MREQ to the console's memory selects", 0, NS(20), true},
    [TIME_BUFFER_CONTROL] = {"/245EN", "/IORQ or /MREQ to the data buffer's enable", 0, NS(50),
                             true},
};

/* The Z84C0010 column of Zilog's PS017801-0602, pages 35 and 36. */
static const struct timing_figure z84c0010_figures[TIME_SYMBOL_COUNT] = {
    [TIME_ADDRESS] = {"TdCr(A)", .max = NS(65)},
    [TIME_ADDRESS_FLOAT] = {"TdCr(Az)", .max = NS(75)},
    [TIME_DATA] = {"TdCf(D)", .max = NS(110)},
    [TIME_DATA_FLOAT] = {"TdCr(Dz)", .max = NS(65)},
    [TIME_MREQ_LOW_F] = {"TdCf(MREQf)", .max = NS(55)},
    [TIME_MREQ_HIGH_R] = {"TdCr(MREQr)", .max = NS(55)},
    [TIME_MREQ_HIGH_F] = {"TdCf(MREQr)", .max = NS(55)},
    [TIME_IORQ_LOW_R] = {"TdCr(IORQf)", .max = NS(50)},
    [TIME_IORQ_LOW_F] = {"TdCf(IORQf)", .max = NS(55)},
    [TIME_IORQ_HIGH_R] = {"TdCr(IORQr)", .max = NS(55)},
    [TIME_IORQ_HIGH_F] = {"TdCf(IORQr)", .max = NS(55)},
    [TIME_RD_LOW_R] = {"TdCr(RDf)", .max = NS(55)},
    [TIME_RD_LOW_F] = {"TdCf(RDf)", .max = NS(65)},
    [TIME_RD_HIGH_R] = {"TdCr(RDr)", .max = NS(55)},
    [TIME_RD_HIGH_F] = {"TdCf(RDr)", .max = NS(55)},
    [TIME_WR_LOW_R] = {"TdCr(WRf)", .max = NS(50)},
    [TIME_WR_LOW_F] = {"TdCf(WRf)", .max = NS(55)},
    [TIME_WR_HIGH_F] = {"TdCf(WRr)", .max = NS(55)},
    [TIME_M1_LOW] = {"TdCr(M1f)", .max = NS(65)},
    [TIME_M1_HIGH] = {"TdCr(M1r)", .max = NS(65)},
    [TIME_RFSH_LOW] = {"TdCr(RFSHf)", .max = NS(80)},
    [TIME_RFSH_HIGH] = {"TdCr(RFSHr)", .max = NS(80)},
    [TIME_HALT] = {"TdCf(HALT)", .max = NS(90)},
    [TIME_BUSAK_LOW] = {"TdCr(BUSACKf)", .max = NS(75)},
    [TIME_BUSAK_HIGH] = {"TdCf(BUSACKr)", .max = NS(75)},
    [TIME_STROBE_FLOAT] = {"TdCr(CTz)", .max = NS(65)},
    [TIME_SETUP_M1] = {"TsD(Cr)", .min = NS(25)},
    [TIME_SETUP_READ] = {"TsD(Cf)", .min = NS(25)},
    [TIME_SETUP_WAIT] = {"TsWAIT(Cf)", .min = NS(20)},
    [TIME_ADDRESS_TO_MREQ] = {"TdA(MREQf)", .min = NS(5)},
    [TIME_ADDRESS_TO_IORQ] = {"TdA(IORQf)", .min = NS(50)},
    [TIME_ADDRESS_HELD] = {"TdCTr(A)", .min = NS(20)},
    [TIME_DATA_TO_WR_MEMORY] = {"TdD(WRf)", .min = NS(40)},
    [TIME_DATA_TO_WR_IO] = {"TdD(WRf)", .min = NS(-10)},
    [TIME_DATA_HELD] = {"TdWRr(D)", .min = NS(10)},
    [TIME_MREQ_WIDTH] = {"TwMREQl", .min = NS(75)},
    [TIME_WR_WIDTH] = {"TwWR", .min = NS(75)},
    [TIME_M1_TO_IORQ] = {"TdM1f(IORQf)", .min = NS(220)},
};

/* The minimums that both tables give as formulas: how many half clocks each has in it. */
static const uint8_t half_clocks_in[TIME_SYMBOL_COUNT] = {
    [TIME_ADDRESS_TO_MREQ] = 1,   [TIME_ADDRESS_TO_IORQ] = 2, [TIME_ADDRESS_HELD] = 1,
    [TIME_DATA_TO_WR_MEMORY] = 2, [TIME_DATA_TO_WR_IO] = 1,   [TIME_DATA_HELD] = 1,
    [TIME_MREQ_WIDTH] = 2,        [TIME_WR_WIDTH] = 2,        [TIME_M1_TO_IORQ] = 5,
};

static const struct grade {
    struct z80_sheet sheet;
    const struct timing_figure *figures;
    ps_t period; /* for which its formulas are worked out */
} grades[] = {
    [GRADE_Z80A] = {{"Z80A", 4000000, "the ADAM manual's timing table"}, figures, TABLE_PERIOD},
    [GRADE_Z84C0010] = {{"Z84C0010", 10000000, "the 10 MHz Z84C00's timing table"},
                        z84c0010_figures,
                        NS(100)},
};

/* The period to which Table 2 is scaled. Its edges keep their order down to the Z80A's 250 ns. */
static ps_t scaled_period(const struct host_desc *host)
{
    return ps_min(host->own_clock_period, host->clock_period * TABLE_PERIOD / NS(250));
}

bool timing_is_hurried(const struct host_desc *host)
{
    return scaled_period(host) < host->own_clock_period;
}

struct host_desc host_slowed(const struct host_desc *host, ps_t period)
{
    struct host_desc slowed = *host;
    slowed.own_clock_period = scaled_period(host);
    slowed.clock_period = ps_max(host->clock_period, period / 2 * 2);
    return slowed;
}

struct timing_figure timing_figure(const struct host_desc *host, enum timing_symbol symbol)
{
    struct timing_figure figure = figures[symbol];
    ps_t period = scaled_period(host);
    figure.min = figure.min * period / TABLE_PERIOD;
    figure.max = figure.max * period / TABLE_PERIOD;
    figure.assumed |= period != TABLE_PERIOD;
    /* The bus moves /HALT in the next cycle, which at a slow clock has not begun by then. */
    if (symbol == TIME_HALT)
        figure.max = ps_max(figure.max, host->clock_period / 2 +
                                            figures[TIME_M1_LOW].max * period / TABLE_PERIOD);
    return figure;
}

const struct z80_sheet *host_z80_sheet(const struct host_desc *host)
{
    return &grades[host->grade].sheet;
}

struct timing_figure timing_limit(const struct host_desc *host, enum timing_symbol symbol)
{
    const struct grade *grade = &grades[host->grade];
    struct timing_figure figure = grade->figures[symbol];
    if (symbol == TIME_NONE || symbol >= TIME_DEVICE_ACCESS)
        return timing_figure(host, symbol);
    figure.meaning = figures[symbol].meaning;
    figure.min += half_clocks_in[symbol] * (host->clock_period - grade->period) / 2;
    return figure;
}

#define RISE(t_state) (2 * ((t_state)-1))
#define FALL(t_state) (RISE(t_state) + 1)
#define M1 BIT(LINE_M1_N)
#define MREQ BIT(LINE_MREQ_N)
#define IORQ BIT(LINE_IORQ_N)
#define RD BIT(LINE_RD_N)
#define WR BIT(LINE_WR_N)
#define RFSH BIT(LINE_RFSH_N)

static const struct cycle_edge fetch_edges[] = {
    {RISE(1), TIME_M1_LOW, M1, SOURCE_LOW},
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {FALL(1), TIME_MREQ_LOW_F, MREQ, SOURCE_LOW},
    {FALL(1), TIME_RD_LOW_F, RD, SOURCE_LOW},
    {RISE(3), TIME_MREQ_HIGH_R, MREQ, SOURCE_HIGH},
    {RISE(3), TIME_RD_HIGH_R, RD, SOURCE_HIGH},
    {RISE(3), TIME_M1_HIGH, M1, SOURCE_HIGH},
    {RISE(3), TIME_ADDRESS, LINES_ADDRESS, SOURCE_REFRESH},
    {RISE(3), TIME_RFSH_LOW, RFSH, SOURCE_LOW},
    {FALL(3), TIME_MREQ_LOW_F, MREQ, SOURCE_LOW},
    {FALL(4), TIME_MREQ_HIGH_F, MREQ, SOURCE_HIGH},
};

static const struct cycle_edge read_edges[] = {
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {FALL(1), TIME_MREQ_LOW_F, MREQ, SOURCE_LOW},
    {FALL(1), TIME_RD_LOW_F, RD, SOURCE_LOW},
    {FALL(3), TIME_MREQ_HIGH_F, MREQ, SOURCE_HIGH},
    {FALL(3), TIME_RD_HIGH_F, RD, SOURCE_HIGH},
};

/* Written data floats TIME_DATA_FLOAT into the next cycle. */
static const struct cycle_edge write_edges[] = {
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {FALL(1), TIME_MREQ_LOW_F, MREQ, SOURCE_LOW},
    {FALL(1), TIME_DATA, LINES_DATA, SOURCE_WRITTEN},
    {FALL(2), TIME_WR_LOW_F, WR, SOURCE_LOW},
    {FALL(3), TIME_WR_HIGH_F, WR, SOURCE_HIGH},
    {FALL(3), TIME_MREQ_HIGH_F, MREQ, SOURCE_HIGH},
};

/* The automatic wait makes T3 the fourth clock of an I/O cycle, and the fifth of an acknowledge. */
static const struct cycle_edge in_edges[] = {
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {RISE(2), TIME_IORQ_LOW_R, IORQ, SOURCE_LOW},
    {RISE(2), TIME_RD_LOW_R, RD, SOURCE_LOW},
    {FALL(4), TIME_IORQ_HIGH_F, IORQ, SOURCE_HIGH},
    {FALL(4), TIME_RD_HIGH_F, RD, SOURCE_HIGH},
};

static const struct cycle_edge out_edges[] = {
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {FALL(1), TIME_DATA, LINES_DATA, SOURCE_WRITTEN},
    {RISE(2), TIME_WR_LOW_R, WR, SOURCE_LOW},
    {RISE(2), TIME_IORQ_LOW_R, IORQ, SOURCE_LOW},
    {FALL(4), TIME_WR_HIGH_F, WR, SOURCE_HIGH},
    {FALL(4), TIME_IORQ_HIGH_F, IORQ, SOURCE_HIGH},
};

static const struct cycle_edge acknowledge_edges[] = {
    {RISE(1), TIME_M1_LOW, M1, SOURCE_LOW},
    {RISE(1), TIME_ADDRESS, LINES_ADDRESS, SOURCE_ADDRESS},
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
    {FALL(3), TIME_IORQ_LOW_F, IORQ, SOURCE_LOW},
    {RISE(5), TIME_IORQ_HIGH_R, IORQ, SOURCE_HIGH},
    {RISE(5), TIME_M1_HIGH, M1, SOURCE_HIGH},
    {RISE(5), TIME_ADDRESS, LINES_ADDRESS, SOURCE_REFRESH},
    {RISE(5), TIME_RFSH_LOW, RFSH, SOURCE_LOW},
    {FALL(5), TIME_MREQ_LOW_F, MREQ, SOURCE_LOW},
    {FALL(6), TIME_MREQ_HIGH_F, MREQ, SOURCE_HIGH},
};

static const struct cycle_edge idle_edges[] = {
    {RISE(1), TIME_RFSH_HIGH, RFSH, SOURCE_HIGH},
};

static const char *const memory_states[] = {"T1", "T2", "T3", "T4"};
static const char *const io_states[] = {"T1", "T2", "TW", "T3"};
static const char *const acknowledge_states[] = {"T1", "T2", "TW1", "TW2", "T3", "T4"};

#define EDGES(list) list, ARRAY_LENGTH(list)

const struct cycle_timing *cycle_timing(enum cycle_kind kind)
{
    static const struct cycle_timing cycles[] = {
        [CYCLE_FETCH] = {EDGES(fetch_edges), 4, 2, RISE(3), TIME_SETUP_M1, MREQ, RD, memory_states},
        [CYCLE_READ] = {EDGES(read_edges), 3, 2, FALL(3), TIME_SETUP_READ, MREQ, RD, memory_states},
        [CYCLE_WRITE] = {EDGES(write_edges), 3, 2, 0, TIME_NONE, MREQ, 0, memory_states},
        [CYCLE_IN] = {EDGES(in_edges), 4, 3, FALL(4), TIME_SETUP_READ, IORQ, RD, io_states},
        [CYCLE_OUT] = {EDGES(out_edges), 4, 3, 0, TIME_NONE, IORQ, 0, io_states},
        [CYCLE_ACKNOWLEDGE] = {EDGES(acknowledge_edges), 6, 4, RISE(5), TIME_SETUP_M1, IORQ, IORQ,
                               acknowledge_states},
        [CYCLE_STRETCH] = {EDGES(idle_edges), 1, 0, 0, TIME_NONE, 0, 0, memory_states},
    };
    return &cycles[kind == CYCLE_IDLE ? CYCLE_STRETCH : kind];
}

/* From the data sheets, typical and maximum: LH, HL, ZH, ZL, HZ, LZ. */
static const struct buffer_timing ls541 = {
    "74LS541",
    {{NS(9), NS(10), NS(20), NS(25), NS(18), NS(10)},
     {NS(15), NS(18), NS(32), NS(38), NS(29), NS(18)}},
};
static const struct buffer_timing ls245 = {
    "74LS245",
    {{NS(8), NS(8), NS(25), NS(27), NS(15), NS(15)},
     {NS(12), NS(12), NS(40), NS(40), NS(28), NS(25)}},
};
static const struct buffer_timing ls126 = {
    "74LS126",
    {{NS(9), NS(8), NS(16), NS(21), NS(25), NS(25)},
     {NS(15), NS(18), NS(25), NS(35), NS(25), NS(25)}},
};

const struct wiring *host_wiring(const struct host_desc *host)
{
    static const struct wiring wirings[] = {
        [WIRING_DIRECT] = {.copies = {{LINE_PIN_40, LINE_IORQ_N, false, NULL},
                                      {LINE_PIN_45, LINE_CLK, false, NULL}}},
        [WIRING_COLECOVISION] = {.copies = {{LINE_PIN_40, LINE_CLK, false, NULL},
                                            {LINE_PIN_45, LINE_CLK, true, NULL}},
                                 .has_selects = true},
        [WIRING_ADAM] = {.buffered_lines = LINES_ADDRESS | M1 | MREQ | RD | WR | RFSH,
                         .line_buffer = &ls541,
                         .data_buffer = &ls245,
                         .copies = {{LINE_PIN_40, LINE_IORQ_N, false, &ls541},
                                    {LINE_PIN_45, LINE_CLK, false, &ls126}}},
    };
    return &wirings[host->wiring];
}
