/* sideport wave: what do these instructions look like on the pins? */
#include "base/strbuf.h"
#include "base/units.h"
#include "cli/options.h"
#include "cli/print.h"
#include "cli/summary.h"
#include "host/z80/assemble.h"

enum {
    MOST_INSTRUCTIONS = 256,
    MOST_STEPS = 1024, /* enough for a block instruction or DJNZ to make all its 256 passes */
    MOST_LATE_EDGES = 20,
    IDLE_SLICE_CLOCKS = 1 << 16,
    OPCODE_NOP = 0x00,
    OPCODE_HALT = 0x76,
};

#define LONGEST_WATCH (10 * PS_PER_S)

/* The times that matter, counted from the first fetch. */
struct timeline {
    ps_t last_start; /* of the last instruction; of its first pass if it repeats */
    ps_t end;        /* of the last instruction */
    ps_t watched;    /* where the list of edges ends */
    bool cut_short;
};

static const struct option_group wave_options = {
    "Wave",
    OPTIONS({.name = "for",
             .value = "TIME",
             .help = "watch until this time, with the bus at rest after the instructions"}),
};

/* A NOP follows, because a real bus goes straight on to a fetch, and a card's holds feel it. */
static bool assemble(struct session *session, struct call *call)
{
    if (call->operand_count - 1 > MOST_INSTRUCTIONS)
        return diag_fail(&call->diag, "wave takes at most %d instructions; use `sideport run`",
                         MOST_INSTRUCTIONS);
    struct z80_registers start = {.pc = PROGRAM_DEFAULT_ORIGIN};
    if (!simulation_set_registers(&start, call))
        return false;
    struct strbuf bytes = {0};
    bool ok = true;
    for (size_t i = 1; ok && i < call->operand_count; i++) {
        struct z80_code code;
        uint16_t address = (uint16_t)(start.pc + bytes.length);
        ok = z80_assemble(call->operands[i], address, &code, &call->diag) ||
             diag_prefix(&call->diag, "instruction %zu", i);
        if (ok)
            strbuf_append_bytes(&bytes, code.bytes, code.length);
    }
    strbuf_append_bytes(&bytes, &(uint8_t){OPCODE_NOP}, 1);
    if (ok)
        session->program = program_from_bytes("the instructions", (const uint8_t *)bytes.data,
                                              bytes.length, start.pc, &call->diag);
    strbuf_finish(&bytes);
    return session->program != NULL;
}

static uint16_t closing_nop_address(const struct session *session)
{
    return (uint16_t)(session->program->origin + session->program->size - 1);
}

/* Runs until the PC leaves the instructions, or one of them halts. */
static struct timeline run_instructions(struct session *session)
{
    struct computer *computer = session->computer;
    const struct z80_registers *reg = computer_registers(computer);
    struct timeline timeline = {0};
    int last_pc = -1;
    for (unsigned steps = 0;
         reg->pc >= session->program->origin && reg->pc < closing_nop_address(session); steps++) {
        timeline.cut_short = steps == MOST_STEPS || *session->config.interrupted;
        if (timeline.cut_short)
            break;
        if (reg->pc != last_pc) {
            timeline.last_start = session->first_io_from = computer_time(computer);
            session->first_io = PS_NEVER;
        }
        last_pc = reg->pc;
        bool halts = machine_peek(computer_machine(computer), reg->pc) == OPCODE_HALT;
        computer_step(computer);
        if (halts || computer_stalled(computer))
            break;
    }
    timeline.end = computer_time(computer);
    return timeline;
}

static void let_settle(struct session *session, ps_t until)
{
    struct computer *computer = session->computer;
    if (computer_stalled(computer))
        return;
    if (computer_registers(computer)->pc == closing_nop_address(session))
        computer_step(computer);
    else
        computer_idle(computer, 2);
    waveform_end_diagram(&session->waveform);

    ps_t clock = session->card.host->clock_period;
    while (computer_time(computer) < until && !*session->config.interrupted &&
           !waveform_stopped(&session->waveform)) {
        ps_t clocks = (until - computer_time(computer) + clock - 1) / clock;
        computer_idle(computer, (uint64_t)ps_min(clocks, IDLE_SLICE_CLOCKS));
    }
}

static struct diagram_options choose_view(const struct session *session,
                                          const struct timeline *timeline)
{
    ps_t longest = DIAGRAM_MAX_CLOCKS * session->card.host->clock_period;
    ps_t from = timeline->end <= longest ? 0 : timeline->last_start;
    return (struct diagram_options){
        .from = from, .to = ps_min(timeline->end, from + longest), .origin = session->origin};
}

static void print_diagram(const struct session *session, const struct call *call,
                          const struct timeline *timeline, struct diagram_options view)
{
    view.columns = call->columns;
    view.colour = call->colour;
    struct strbuf text = {0};
    diagram_text(&text, session->waveform.recording, &view);
    print(call, "\n");
    print_raw(call, strbuf_text(&text));
    strbuf_finish(&text);

    print(call, "\n");
    print_wrapped(call, STYLE_PLAIN, 0,
                  "Times count from the rising clock edge that starts the last instruction's %s.",
                  session->origin == timeline->last_start ? "first fetch" : "I/O cycle");
    if (view.from > 0 || view.to < timeline->end)
        print(call, "The diagram has room for %d clocks; --vcd holds them all.\n",
              DIAGRAM_MAX_CLOCKS);
    if (timeline->cut_short)
        print_styled(call, STYLE_WARNING,
                     "The instructions had not finished; `sideport run` takes long loops.\n");
}

/* Every edge goes into the result; those that the diagram ends before are printed too. */
static void report_edges(const struct session *session, struct call *call,
                         const struct timeline *timeline)
{
    const struct probes *probes = &session->probes;
    cJSON *edges = cJSON_AddArrayToObject(call->result, "edges");
    struct table late = {.indent = 2, .right_aligned = 1};
    for (size_t i = 0; i < probes->edge_count && probes->edges[i].time <= timeline->watched; i++) {
        const struct probe_edge *edge = &probes->edges[i];
        const char *name = probes->items[edge->probe].name;
        const char value[] = {level_char(edge->level), '\0'};
        ps_t time = edge->time - session->origin;
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddNumberToObject(entry, "ns", ps_to_ns(time));
        cJSON_AddStringToObject(entry, "signal", name);
        cJSON_AddStringToObject(entry, "value", value);
        cJSON_AddItemToArray(edges, entry);
        if (edge->time > timeline->end && late.row_count < MOST_LATE_EDGES)
            table_row(&late, "%s ns\t%s\t%s", format_ns(time).text, name, value);
    }
    if (late.row_count > 0)
        print_styled(call, STYLE_BOLD, "\n%s after the last instruction\n",
                     late.row_count < MOST_LATE_EDGES ? "Edges" : "The first edges");
    table_print(call, &late);
    if (probes->edge_count == PROBES_MAX_EDGES)
        print_message("warning: only the first %zu edges are listed", PROBES_MAX_EDGES);
}

static bool set_up(struct session *session, struct call *call, ps_t *watch)
{
    if (!session_open(session, call) || !assemble(session, call) ||
        !option_duration(call, "for", watch))
        return false;
    if (*watch > LONGEST_WATCH)
        return diag_fail(&call->diag, "--for: wave watches for at most %s; use `sideport run`",
                         format_duration(LONGEST_WATCH).text);
    if (session->probes.count == 0)
        probes_from_board(&session->probes, session->card.netlist);
    session->probes.keeps_edges = true;
    struct session_setup setup = {
        .extent = TRACE_EVERYTHING, .terminal_diagram = true, .few_instructions = true};
    return session_start(session, call, &setup);
}

static enum status draw(struct session *session, struct call *call)
{
    ps_t watch = 0;
    if (!set_up(session, call, &watch))
        return STATUS_BAD_INPUT;
    struct timeline timeline = run_instructions(session);
    struct z80_registers registers = *computer_registers(session->computer);
    let_settle(session, watch);
    computer_finish(session->computer);
    /* A clock more, for the last effects to show. */
    timeline.watched = ps_max(timeline.end + session->card.host->clock_period, watch);
    session->origin = session->first_io < timeline.end ? session->first_io : timeline.last_start;

    struct diagram_options view = choose_view(session, &timeline);
    card_report(&session->card, call);
    print_diagram(session, call, &timeline, view);
    print(call, "Afterwards ");
    report_registers(call, &registers);
    cJSON_AddBoolToObject(call->result, "finished", !timeline.cut_short);
    cJSON_AddNumberToObject(call->result, "origin_ns", ps_to_ns(session->origin));
    report_edges(session, call, &timeline);
    return session_conclude(session, call, view);
}

static enum status wave(struct call *call)
{
    struct session session = {0};
    enum status status = draw(&session, call);
    session_close(&session);
    return status;
}

const struct command wave_command = {
    .name = "wave",
    .operands = "BOARD INSTRUCTION...",
    .summary = "Draw what a few instructions look like on the pins",
    .description =
        "Resets the host, runs the instructions from 8000 (or --reg PC=) and draws the bus and "
        "the probes. Quote each instruction. Numbers are hexadecimal.",
    .examples =
        EXAMPLES("wave pcb42730 'OUT (1E),A' --reg A=01 --host colecovision",
                 "wave pcb42730 'LD A,80' 'OUT (1E),A' 'IN A,(1E)' --probe U1.9 --vcd in.vcd"),
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&wave_options, &code_options, &waveform_options, &board_options,
                             &simulation_options),
    .run = wave,
};
