/*
 * Quiet cycles on against off. Seeded random cards, and the AutoDialer with random damage, run
 * random programs both ways; everything that can be seen must be the same, byte for byte.
 */
#include "base/random.h"
#include "base/strbuf.h"
#include "host/trace.h"
#include "tests/host/plugged.h"

#include <inttypes.h>

#define PICK(random, list) (list)[random_below(random, ARRAY_LENGTH(list))]
#define MAX_NETS 96
#define MAX_PROBES 3

struct draft {
    struct random *random;
    struct strbuf parts;
    struct strbuf nets[MAX_NETS];
    size_t net_count;
};

static const char *const bus_pins[] = {
    "J1.1",     "J1.58",  "J1./IORQ", "J1./BWR", "J1./BRD", "J1.13",    "J1.BA0",    "J1.BA1",
    "J1.BA4",   "J1.BA7", "J1.BA14",  "J1.BD0",  "J1.BD7",  "J1./BM1",  "J1./BMREQ", "J1./BRFSH",
    "J1./HALT", "J1.45",  "J1.6",     "J1./INT", "J1./NMI", "J1./WAIT", "J1./BUSRQ", "J1.30",
};
enum {
    NET_GND,
    NET_VCC,
    NET_IORQ,
    NET_D0 = 11,
    NET_D7,
    NET_M1,
    NET_INT = 19,
    BUS_NETS = ARRAY_LENGTH(bus_pins),
};

static void join(struct draft *draft, size_t net, const char *ref, const char *pin)
{
    strbuf_printf(&draft->nets[net], "%s'%s.%s'", draft->nets[net].length ? ", " : "", ref, pin);
}

/* Mostly what a decoder would look at, so that many cycles are quiet and some are not. */
static size_t pick_input(struct draft *draft)
{
    struct random *random = draft->random;
    if (draft->net_count > BUS_NETS && random_below(random, 2))
        return BUS_NETS + random_below(random, (uint32_t)(draft->net_count - BUS_NETS));
    return random_below(random, random_below(random, 8) ? NET_M1 : BUS_NETS);
}

static size_t pick_output(struct draft *draft, bool can_share)
{
    struct random *random = draft->random;
    uint32_t choice = random_below(random, can_share ? 6 : 60);
    if (choice == 0)
        return random_below(random, 2) ? NET_D0 : NET_D7;
    if (choice == 1)
        return NET_INT + random_below(random, BUS_NETS - NET_INT);
    return choice == 2 ? pick_input(draft) : draft->net_count++;
}

/* Inputs: a leading * takes the newest net, which tends to be a qualified select. */
static const struct shape {
    const char *type, *value;
    const char *inputs[8];
    const char *output;
    bool can_share;
} shapes[] = {
    {"74LS32", NULL, {"*1", "2"}, "3", false},
    {"74HCT32", NULL, {"*1", "2"}, "3", false},
    {"74LS32", NULL, {"1", "2"}, "3", false},
    {"74LS00", NULL, {"1", "2"}, "3", false},
    {"74HC08", NULL, {"1", "2"}, "3", false},
    {"74LS04", NULL, {"1"}, "2", false},
    {"74LS05", NULL, {"*1"}, "2", true},
    {"74LS125", NULL, {"*1", "2"}, "3", true},
    {"74HCT240", NULL, {"*1", "2"}, "18", true},
    {"74LS138", NULL, {"1", "2", "3", "*4", "5"}, "12", false},
    {"74LS74", NULL, {"2", "*3"}, "5", false},
    {"74LS74", NULL, {"1", "2", "*3"}, "6", false},
    {"74LS373", NULL, {"1", "3", "*11"}, "2", true},
    {"74LS161", NULL, {"1", "*2", "3", "9"}, "14", false},
    {"R", "1k", {"1"}, "2", true},
    {"R", "10k", {"*1"}, "2", true},
    {"oscillator", "20kHz", {NULL}, "OUT", false},
    /* The rarer parts, which would crowd out the decoders if every card could have them. */
    {"74LS245", NULL, {"1", "*19", "2"}, "18", true},
    {"74LS165", NULL, {"*1", "2", "15", "6"}, "9", false},
    {"74LS670", NULL, {"15", "*12", "11", "14", "5"}, "10", true},
    {"6116", NULL, {"*18", "20", "21", "8"}, "9", true},
    {"1N4148", NULL, {"*K"}, "A", true},
    {"C", "1n", {"1"}, "2", true},
    {"2N3904", NULL, {"*B", "E"}, "C", true},
};
enum {
    RARER_SHAPES = 7
};

static const struct netlist *card_of_shapes(struct random *random, uint32_t shape_count)
{
    struct draft draft = {.random = random, .net_count = BUS_NETS};
    for (size_t i = 0; i < BUS_NETS; i++)
        strbuf_printf(&draft.nets[i], "'%s'", bus_pins[i]);
    strbuf_append(&draft.parts, "'J1': {'type': 'coleco-edge'}");
    for (uint32_t left = 2 + random_below(random, 7); left; left--) {
        const struct shape *shape = &shapes[random_below(random, shape_count)];
        const char *ref = test_format("U%u", left);
        strbuf_printf(&draft.parts, ", '%s': {'type': '%s'%s}", ref, shape->type,
                      shape->value ? test_format(", 'value': '%s'", shape->value) : "");
        size_t newest = draft.net_count > BUS_NETS ? draft.net_count - 1 : NET_IORQ;
        for (const char *const *pin = shape->inputs; *pin; pin++)
            join(&draft, **pin == '*' ? newest : pick_input(&draft), ref, *pin + (**pin == '*'));
        join(&draft, pick_output(&draft, shape->can_share), ref, shape->output);
    }
    struct strbuf text = {0};
    strbuf_printf(&text, "'parts': {%s}, 'nets': {", draft.parts.data);
    for (size_t i = 0; i < draft.net_count; i++) {
        strbuf_printf(&text, "%s'N%zu': [%s]", i ? ", " : "", i, draft.nets[i].data);
        strbuf_finish(&draft.nets[i]);
    }
    strbuf_append(&text, "}");
    strbuf_finish(&draft.parts);
    return built(parsed(test_keep(strbuf_take(&text))), NULL, NULL);
}

static const struct netlist *random_card(struct random *random)
{
    return card_of_shapes(random, ARRAY_LENGTH(shapes) - RARER_SHAPES);
}

static const struct netlist *mixed_card(struct random *random)
{
    return card_of_shapes(random, ARRAY_LENGTH(shapes));
}

static const char *random_pin(struct random *random)
{
    return test_format("U%u.%u", 1 + random_below(random, 4), 1 + random_below(random, 13));
}

static const struct netlist *damaged_dialler(struct random *random)
{
    static const char *const revisions[] = {"uncut", "C", "C-cm1"};
    const char *cut = test_format("cut %s", random_pin(random));
    const char *first = random_pin(random);
    const char *second = random_pin(random);
    const char *jumper = test_format("jumper %s,%s", first, strcmp(first, second) ? second : "GND");
    const char *revision = PICK(random, revisions);
    return built(loaded("pcb42730"), revision,
                 random_below(random, 2) ? EDITS(cut) : EDITS(jumper, cut));
}

static const struct program *random_program(struct random *random)
{
    static const char *const forms[] = {
        "OUT ($%02X),A", "OUT (1E),A",
        "IN A,($%02X)",  "IN A,(1E)",
        "LD A,$%02X",    "ADD A,$%02X",
        "NOP",           "ADD HL,DE",
        "LD (70%02X),A", "LD A,(70%02X)",
        "LD A,(20%02X)", "PUSH IX",
        "POP IX",        "EI",
        "LD I,A",        "LD B,$%02X",
        "DJNZ $",        "OUT (BF),A",
    };
    const char *instructions[64] = {"IM 1", "LD SP,7300"};
    size_t count = 2;
    while (count < 50) {
        const char *form = PICK(random, forms);
        const char *place = strstr(form, "%02X");
        /* The ADAM's map and reset ports would take the program away. */
        unsigned byte = random_below(random, 256) & (form[0] == 'O' ? 0xDF : 0xFF);
        instructions[count++] =
            place ? test_format("%.*s%02X%s", (int)(place - form), form, byte, place + 4) : form;
        if (!strcmp(form, "DJNZ $"))
            instructions[count++] = "LD B,08";
    }
    instructions[count] = random_below(random, 4) ? "JP 8000" : "HALT";
    return typed_program(instructions);
}

static void log_level(void *context, size_t id, ps_t time, enum level level)
{
    strbuf_printf(context, "probe %zu %" PRId64 " %c\n", id, time, level_char(level));
}

static void log_cycle(void *context, const struct bus_cycle *cycle)
{
    strbuf_printf(context, "cycle %" PRId64 " %04X %02X %02X %d %" PRIu64 "\n", cycle->start,
                  cycle->address, cycle->data, cycle->card_drove, cycle->card_stored,
                  cycle->clocks);
}

struct signal_log {
    struct strbuf *text;
    enum signal_kind *kinds;
};

static void note_kinds(void *context, const struct signal_desc *signals, size_t count)
{
    struct signal_log *log = context;
    log->kinds = test_keep(must_alloc(count, sizeof *log->kinds));
    for (size_t i = 0; i < count; i++)
        log->kinds[i] = signals[i].kind;
}

static void log_reports(void *context, const struct probe_report *reports, size_t count)
{
    const struct signal_log *log = context;
    for (const struct probe_report *at = reports; at < reports + count; at++) {
        strbuf_printf(log->text, "signal %" PRId64 " %zu ", at->time, at->signal);
        if (log->kinds[at->signal] == SIGNAL_BITS)
            strbuf_printf(log->text, "%" PRIx64 " %" PRIx64 "\n", at->bits.value, at->bits.unknown);
        else if (log->kinds[at->signal] == SIGNAL_REAL)
            strbuf_printf(log->text, "%a\n", at->real);
        else
            strbuf_printf(log->text, "%s\n", at->text);
    }
}

static void log_outcome(struct strbuf *log, struct computer *computer, enum stop stop)
{
    const struct sim *sim = computer_sim(computer);
    const struct z80_registers *reg = computer_registers(computer);
    strbuf_printf(log, "%s %" PRIu64 " a=%02X f=%02X pc=%04X sp=%04X r=%02X\n", stop_name(stop),
                  computer_clocks(computer), reg->a, reg->f, reg->pc, reg->sp, reg->r);
    strbuf_printf(log, "stored %" PRIu64 "\n", sim_storage_events(sim));
    for (uint32_t net = 0; net < sim_netlist(sim)->net_count; net++)
        strbuf_append_char(log,
                           level_char(sim_level(sim, (struct netlist_point){net, {NO_INDEX, 0}})));
    const struct finding_log *findings = sim_findings(sim);
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        struct location location = bus_cycle_locate(finding->tag);
        strbuf_printf(log, "\n%" PRId64 " x%" PRIu64 " %" PRId64 " %04X %s: %s", finding->time,
                      finding->count, finding->duration, location.pc, location.instruction,
                      finding->detail);
    }
}

/* The trace is on for a short window in the middle of the run, as around a trigger. */
static char *run_logged(struct computer_config config, struct random random, uint64_t *simulated)
{
    struct diag diag = {0};
    struct strbuf probes = {0};
    struct strbuf cycles = {0};
    struct strbuf log = {0};
    struct signal_log signals = {.text = &log};
    struct computer *computer = computer_create(&config, &diag);
    ck_assert_msg(computer != NULL, "%s", diag.message);
    for (uint32_t id = random_below(&random, MAX_PROBES); id; id--) {
        const struct component *chip =
            &config.netlist
                 ->components[random_below(&random, (uint32_t)config.netlist->component_count)];
        uint32_t net = chip->nets[random_below(&random, (uint32_t)chip->part->pin_count)];
        sim_watch(computer_sim(computer),
                  &(struct sim_watch){{net, {NO_INDEX, 0}}, log_level, &probes, id, false});
    }
    computer_observe(computer, &(struct cycle_observer){log_cycle, &cycles, false});
    struct trace *trace = trace_create(computer, &(struct trace_config){.extent = TRACE_EVERYTHING},
                                       &(struct probe_sink){&signals, note_kinds, log_reports});
    computer_power_on(computer);
    ps_t window = random_below(&random, 900) * PS_PER_US;
    computer_run(computer, window);
    trace_start(trace);
    computer_run(computer, window + 5 * PS_PER_US);
    trace_stop(trace);
    enum stop stop = computer_run(computer, PS_PER_MS);
    computer_finish(computer);
    strbuf_printf(&log, "%s%s", strbuf_text(&probes), strbuf_text(&cycles));
    log_outcome(&log, computer, stop);
    *simulated += computer_simulated_cycles(computer);
    trace_destroy(trace);
    computer_destroy(computer);
    strbuf_finish(&probes);
    strbuf_finish(&cycles);
    return strbuf_take(&log);
}

static void assert_same(uint64_t seed, const char *skipped, const char *played)
{
    size_t line = 0;
    for (size_t at = 0; skipped[at] || played[at]; at++) {
        if (skipped[at] != played[at])
            ck_abort_msg("seed %" PRIu64 ":\nskipping: %.150s\n\nplaying: %.150s", seed,
                         skipped + line, played + line);
        if (skipped[at] == '\n')
            line = at + 1;
    }
}

static void compare_runs(const struct netlist *(*make_card)(struct random *), uint64_t seeds,
                         uint64_t least_percent_skipped)
{
    static const char *const hosts[] = {"z80", "colecovision", "adam", "rc2014"};
    static const ps_t holds[] = {DEFAULT_CHARGE_HOLD, DEFAULT_CHARGE_HOLD, 0, 5 * PS_PER_US};
    const char *first = getenv("SIDEPORT_FIRST_SEED");
    uint64_t simulated[2] = {0};
    for (uint64_t i = 0; i < seeds; i++) {
        uint64_t seed = i + (first ? strtoull(first, NULL, 10) : 0);
        struct random random = {.state = seed};
        struct diag diag = {0};
        struct computer_config config = {.netlist = make_card(&random)};
        config.machine.host = host_find(PICK(&random, hosts), &diag);
        config.machine.program = random_program(&random);
        config.sim.corner = random_below(&random, CORNER_COUNT);
        config.sim.power_up = random_below(&random, 4);
        config.sim.charge_hold = PICK(&random, holds);
        config.floating = random_below(&random, 3);
        char *skipped = run_logged(config, random, &simulated[0]);
        config.no_skip = true;
        char *played = run_logged(config, random, &simulated[1]);
        assert_same(seed, skipped, played);
        free(skipped);
        free(played);
    }
    /* Other seeds may bring more cards that are never quiet. */
    ck_assert_msg(first || simulated[0] < simulated[1] * (100 - least_percent_skipped) / 100,
                  "too few cycles were skipped to show anything: %" PRIu64 " of %" PRIu64
                  " were played",
                  simulated[0], simulated[1]);
}

START_TEST(random_cards_give_the_same_either_way)
{
    compare_runs(random_card, 400, 25);
}
END_TEST

START_TEST(cards_with_memories_and_analog_parts_give_the_same_either_way)
{
    /* An island that the address moves leaves no cycle quiet. */
    compare_runs(mixed_card, 150, 10);
}
END_TEST

START_TEST(damaged_diallers_give_the_same_either_way)
{
    compare_runs(damaged_dialler, 150, 25);
}
END_TEST

START_TEST(a_spare_output_tied_to_a_supply_is_no_loop_and_leaves_cycles_quiet)
{
    struct diag diag = {0};
    struct computer *computer = computer_create(
        &(struct computer_config){
            .netlist = built(loaded("pcb42730"), "uncut", EDITS("jumper U1.5,GND")),
            .machine = {.host = host_find("z80", &diag), .program = typed_program(NAMES("JR $"))},
            .sim = SIM_OPTIONS_DEFAULT},
        &diag);
    computer_power_on(computer);
    computer_run(computer, PS_PER_MS);
    size_t stored_bits = 0;
    sim_storage(computer_sim(computer), &stored_bits);
    ck_assert_uint_eq(stored_bits, 2);
    ck_assert_uint_lt(computer_simulated_cycles(computer), 5);
    computer_destroy(computer);
}
END_TEST

/* Each card notices cycles in a way that only one rule of the proof allows for. */
static const struct {
    const char *host, *parts, *nets;
} hard_cards[] = {
    /* A read's strobe, so slow to end that it meets the next write's. */
    {"z80", "'U1': {'type': 'SLOW'}, 'U2': {'type': '74LS32'}, 'U3': {'type': '74LS74'}",
     "'R': ['J1./BRD', 'U1.A'], 'S': ['U1.Y', 'U2.1'], 'W': ['J1./BWR', 'U2.2'],"
     "'C': ['U2.3', 'U3.3']"},
    /* Two outputs that fight at some addresses. */
    {"z80", "'U1': {'type': '74LS04'}",
     "'A': ['J1.BA0', 'U1.1'], 'B': ['J1.BA1', 'U1.3'], 'Y': ['U1.2', 'U1.4']"},
    /* A latch that stays open, and a memory that is always being written. */
    {"z80", "'U1': {'type': '74LS373'}", "'A': ['J1.BA0', 'U1.3'], 'VCC': ['J1.58', 'U1.11']"},
    {"z80", "'U1': {'type': '74LS670'}",
     "'A': ['J1.BA8', 'U1.WA'], 'D': ['J1.BA9', 'U1.D1'], 'VCC': ['J1.58', 'U1.RA'],"
     "'GND': ['J1.1', 'U1./GW', 'U1./GR', 'U1.WB', 'U1.RB']"},
    /* The console's own decode of 2000-3FFF, and a line of the address. */
    {"colecovision", "'U1': {'type': '74LS32'}, 'U2': {'type': '74LS74'}",
     "'S': ['J1.6', 'U1.1'], 'A': ['J1.BA0', 'U1.2'], 'C': ['U1.3', 'U2.3']"},
    /* Refreshes, but only with A11 high. */
    {"z80", "'U1': {'type': '74LS138'}, 'U2': {'type': '74LS74'}",
     "'A': ['J1.BA11', 'U1.6'], 'F': ['J1./BRFSH', 'U1.4'], 'M': ['J1./BMREQ', 'U1.5'],"
     "'C': ['U1.7', 'U2.3']"},
    /* An OUT stores what the address was three cycles before. */
    {"z80", "'U1': {'type': 'LATE'}, 'U2': {'type': '74LS74'}",
     "'A': ['J1.BA14', 'U1.A'], 'D': ['U1.Y', 'U2.2'], 'C': ['J1./IORQ', 'U2.3']"},
    /* An output that is always on the data bus, though too weakly to fight. */
    {"z80", "'U1': {'type': '74LS04'}, 'R1': {'type': 'R', 'value': '10k'}",
     "'GND': ['J1.1', 'U1.1'], 'Y': ['U1.2', 'R1.1'], 'D': ['R1.2', 'J1.BD0']"},
    /* Writes, but only once the video chip has pulled /NMI. */
    {"adam", "'U1': {'type': '74LS32'}, 'U2': {'type': '74LS74'}",
     "'N': ['J1./NMI', 'U1.1'], 'W': ['J1./BWR', 'U1.2'], 'C': ['U1.3', 'U2.3']"},
};

static const char *outcome_of(struct computer_config config)
{
    struct diag diag = {0};
    struct strbuf log = {0};
    struct computer *computer = computer_create(&config, &diag);
    ck_assert_msg(computer != NULL, "%s", diag.message);
    computer_observe(computer, &(struct cycle_observer){log_cycle, &log, false});
    computer_power_on(computer);
    enum stop stop = computer_run(computer, 17 * PS_PER_MS);
    computer_finish(computer);
    log_outcome(&log, computer, stop);
    computer_destroy(computer);
    return test_keep(strbuf_take(&log));
}

START_TEST(hard_cards_give_the_same_either_way)
{
    struct diag diag = {0};
    const char *members = test_format(
        "'library': {'SLOW': {'pins': 'A Y', 'logic': 'Y = A', 'timing': 'A -> Y: LH 700, HL 10'},"
        "'LATE': {'pins': 'A Y', 'logic': 'Y = A', 'timing': 'A -> Y: LH 10, HL 3500'}},"
        "'parts': {'J1': {'type': 'coleco-edge'}, %s}, 'nets': {%s}",
        hard_cards[_i].parts, hard_cards[_i].nets);
    /* Puts RETN at 0066, lets the video chip interrupt, sets I, and in the end writes for ever. */
    const struct program *program = typed_program(NAMES(
        "LD HL,45ED", "LD (0066),HL", "LD A,20", "OUT (BF),A", "LD A,81", "OUT (BF),A", "LD A,08",
        "LD I,A", "LD (7000),A", "OUT (10),A", "LD (2000),A", "LD (7000),A", "JR $-6"));
    struct computer_config config = {
        .netlist = built(parsed(members), NULL, NULL),
        .machine = {.host = host_find(hard_cards[_i].host, &diag), .program = program},
        .sim = SIM_OPTIONS_DEFAULT};
    const char *skipped = outcome_of(config);
    config.no_skip = true;
    assert_same((uint64_t)_i, skipped, outcome_of(config));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite =
        SUITE_OF("skipping", a_spare_output_tied_to_a_supply_is_no_loop_and_leaves_cycles_quiet,
                 random_cards_give_the_same_either_way,
                 cards_with_memories_and_analog_parts_give_the_same_either_way,
                 damaged_diallers_give_the_same_either_way);
    test_add_loop(suite, hard_cards_give_the_same_either_way, ARRAY_LENGTH(hard_cards));
    return suite;
}
