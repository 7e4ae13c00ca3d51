/* A capture as a recording: the bus, its cycles, and each pin above what the netlist expects. */
#include "verify/replay/loaded.h"

enum {
    SIGNAL_INSTRUCTION,
    SIGNAL_CYCLE,
    SIGNAL_LINES,
};

struct followed {
    struct track_cursor cursor;
    size_t signal;
};

struct recorder {
    const struct replay *replay;
    struct probe_sink sink;
    struct signal_desc *signals;
    size_t signal_count;
    struct followed *followed;
    size_t followed_count;
    size_t step, cycle_edge; /* the next of each; a cycle has two edges */
    struct instruction_cursor instructions;
    struct captured_instruction instruction; /* the next */
    bool has_instruction;
    struct arena arena;
};

static size_t add_signal(struct recorder *recorder, struct signal_desc signal)
{
    signal.source = recorder->signal_count;
    *ARENA_PUSH(&recorder->arena, recorder->signals, recorder->signal_count) = signal;
    return signal.source;
}

static void add_lines(struct recorder *recorder, const char *name, uint64_t lines)
{
    const struct bus_roles *bus = recorder->replay->bus;
    if (lines & recorder->replay->captured)
        add_signal(recorder, (struct signal_desc){
                                 .scope = lines == bus->clock ? "cpu" : "bus",
                                 .name = name,
                                 .role = lines == bus->clock ? ROLE_CLOCK : ROLE_PLAIN,
                                 .width = (unsigned)__builtin_popcountll(lines),
                                 .featured = lines & (framing_strobes(bus) | bus->clock |
                                                      bus->address | bus->data),
                                 .bundled = true,
                                 .first_bit = lowest_bit(lines),
                             });
}

static void add_bus(struct recorder *recorder)
{
    const struct bus_roles *bus = recorder->replay->bus;
    struct signal_desc text = {.scope = "cpu", .kind = SIGNAL_TEXT, .featured = true};
    text.name = "instruction";
    text.role = ROLE_INSTRUCTION;
    add_signal(recorder, text);
    text.name = "cycle";
    text.role = ROLE_CYCLE;
    add_signal(recorder, text);
    add_signal(recorder,
               (struct signal_desc){.name = "lines", .role = ROLE_BUNDLE, .width = LINE_COUNT});
    add_lines(recorder, bus->names[lowest_bit(bus->clock)], bus->clock);
    add_lines(recorder, "A", bus->address);
    add_lines(recorder, "D", bus->data);
    for (unsigned line = 0; line < LINE_COUNT; line++)
        add_lines(recorder, bus->names[line], BIT(line) & ~(bus->clock | bus->address | bus->data));
}

static void follow(struct recorder *recorder, struct signal_desc signal, const struct track *track)
{
    signal.width = 1;
    *ARENA_PUSH(&recorder->arena, recorder->followed, recorder->followed_count) =
        (struct followed){{.track = track}, add_signal(recorder, signal)};
}

/* NULL unless the channel has a mismatch. */
static const struct track *find_expected(const struct replay_result *result,
                                         const struct channel_role *role)
{
    for (size_t i = 0; result && role->use != CHANNEL_REPEAT && i < result->signal_count; i++) {
        if (result->signals[i].name == role->signal && result->signals[i].mismatches)
            return &result->signals[i].expected;
    }
    return NULL;
}

/* Featured are those with a mismatch, or if there is none, those that change. */
static void add_pins(struct recorder *recorder, const struct replay_result *result)
{
    const struct capture *capture = recorder->replay->capture;
    bool all_agree = !result || !result->mismatches;
    for (size_t i = 0; i < capture->channel_count; i++) {
        const struct channel_role *role = &recorder->replay->roles[i];
        const struct track *track = &capture->tracks[capture->channels[i].track];
        const struct track *expected = find_expected(result, role);
        struct signal_desc signal = {.scope = "captured",
                                     .name = role->signal,
                                     .featured = expected || (all_agree && track->count > 1)};
        if (role->use == CHANNEL_POINT || expected)
            follow(recorder, signal, track);
        if (expected) {
            signal.scope = "netlist";
            signal.name = arena_format(&recorder->arena, "%s expected", role->signal);
            follow(recorder, signal, expected);
        }
    }
}

static void put(struct recorder *recorder, struct probe_report report)
{
    recorder->sink.report(recorder->sink.context, &report, 1);
}

static void next_instruction(struct recorder *recorder)
{
    recorder->has_instruction = recorder->replay->protocol->next_instruction(
        &recorder->instructions, &recorder->instruction);
}

/* Each of these three reports what has happened by `time`, and gives when more will. */
static ps_t put_cycles(struct recorder *recorder, ps_t time)
{
    const struct captured_cycles *cycles = &recorder->replay->cycles;
    for (; recorder->cycle_edge < 2 * cycles->count; recorder->cycle_edge++) {
        const struct captured_cycle *cycle = &cycles->items[recorder->cycle_edge / 2];
        bool ends = recorder->cycle_edge % 2;
        if ((ends ? cycle->to : cycle->from) > time)
            return ends ? cycle->to : cycle->from;
        put(recorder, (struct probe_report){time, SIGNAL_CYCLE,
                                            .text = ends ? "" : cycle_kind_name(cycle->kind)});
        if (recorder->has_instruction && recorder->instruction.cycle <= recorder->cycle_edge / 2) {
            put(recorder, (struct probe_report){time, SIGNAL_INSTRUCTION,
                                                .text = recorder->instruction.text});
            next_instruction(recorder);
        }
    }
    return PS_NEVER;
}

static ps_t put_lines(struct recorder *recorder, ps_t time)
{
    const struct replay *replay = recorder->replay;
    for (; recorder->step + 1 < replay->step_count; recorder->step++) {
        const struct bus_step *step = &replay->steps[recorder->step];
        if (step->time > time)
            return step->time;
        struct levels seen =
            levels_merge((struct levels){0, LINES_ALL}, step->lines, replay->captured);
        put(recorder, (struct probe_report){time, SIGNAL_LINES, .bits = seen});
    }
    return PS_NEVER;
}

static ps_t put_pins(struct recorder *recorder, ps_t time)
{
    ps_t next = PS_NEVER;
    for (size_t i = 0; i < recorder->followed_count; i++) {
        struct followed *pin = &recorder->followed[i];
        struct probe_report report = {.time = time, .signal = pin->signal};
        levels_set(&report.bits, 0, track_seek(&pin->cursor, time));
        put(recorder, report);
        next = ps_min(next, track_next_time(&pin->cursor));
    }
    return next;
}

struct recording *replay_record(const struct replay *replay, const struct replay_result *result)
{
    struct recording *recording = recording_create(0);
    struct recorder recorder = {.replay = replay,
                                .sink = recording_sink(recording),
                                .instructions.cycles = &replay->cycles};
    add_bus(&recorder);
    add_pins(&recorder, result);
    recorder.sink.declare(recorder.sink.context, recorder.signals, recorder.signal_count);
    next_instruction(&recorder);
    for (size_t signal = SIGNAL_INSTRUCTION; signal <= SIGNAL_CYCLE; signal++)
        put(&recorder, (struct probe_report){replay->from, signal, .text = ""});
    for (ps_t time = replay->from; time < replay->to && recording_full_at(recording) == PS_NEVER;) {
        ps_t next = put_cycles(&recorder, time);
        next = ps_min(next, put_lines(&recorder, time));
        time = ps_min(next, put_pins(&recorder, time));
    }
    arena_finish(&recorder.arena);
    return recording;
}
