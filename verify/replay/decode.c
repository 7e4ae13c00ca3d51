#include "verify/replay/decode.h"

#include "base/core/memory.h"
#include "netlist/part/bus_lines.h"

#include <stdio.h>
#include <string.h>

#define M1 BIT(LINE_M1_N)
#define MREQ BIT(LINE_MREQ_N)
#define IORQ BIT(LINE_IORQ_N)
#define RD BIT(LINE_RD_N)
#define WR BIT(LINE_WR_N)

/* A write strobe is half as long as a read strobe, and ringing is far shorter than either. */
#define RUNT_FRACTION 5
#define WIDTHS_SAMPLED 4096
#define OPCODE_HALT 0x76
#define NMI_ADDRESS 0x66

static bool has_all(uint64_t lines, uint64_t wanted)
{
    return (lines & wanted) == wanted;
}

bool bus_state_is_junk(struct levels lines)
{
    uint64_t low = levels_low(lines);
    return has_all(low, RD | WR) || has_all(low, MREQ | IORQ) || has_all(low, M1 | WR) ||
           has_all(low, M1 | IORQ | RD);
}

static uint64_t strobe_of(struct levels lines)
{
    uint64_t low = levels_low(lines);
    return has_all(low, M1 | IORQ) ? IORQ : low & (RD | WR);
}

/* CYCLE_IDLE if the strobe selects neither memory nor a port. */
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

/* The strobe is active from `first` until `end`. */
static struct captured_cycle read_cycle(const struct bus_step *first, const struct bus_step *end)
{
    const struct bus_step *middle = first;
    bool junk = false;
    for (const struct bus_step *step = first; step < end; step++) {
        junk |= bus_state_is_junk(step->lines);
        if (step->time - first->time < end->time - step->time)
            middle = step;
    }
    struct levels last = end[-1].lines;
    return (struct captured_cycle){
        .from = first->time,
        .to = end->time,
        .address = (uint16_t)(levels_high(middle->lines) >> LINE_A0),
        .address_unknown = (uint16_t)(middle->lines.unknown >> LINE_A0),
        .data = (uint8_t)(levels_high(last) >> LINE_D0),
        .data_unknown = (uint8_t)(last.unknown >> LINE_D0),
        .kind = junk ? CYCLE_IDLE : kind_of(middle->lines),
    };
}

static int compare_times(const void *a, const void *b)
{
    ps_t left = *(const ps_t *)a;
    ps_t right = *(const ps_t *)b;
    return (left > right) - (left < right);
}

static ps_t median_width(const struct captured_cycles *cycles)
{
    ps_t widths[WIDTHS_SAMPLED] = {0};
    size_t count = 0;
    for (size_t i = 0; i < cycles->count; i += cycles->count / WIDTHS_SAMPLED + 1) {
        if (cycles->items[i].kind != CYCLE_IDLE)
            widths[count++] = cycles->items[i].to - cycles->items[i].from;
    }
    qsort(widths, count, sizeof *widths, compare_times);
    return widths[count ? (count - 1) / 2 : 0];
}

static void drop_junk(struct captured_cycles *cycles, ps_t start)
{
    ps_t shortest = median_width(cycles) / RUNT_FRACTION;
    size_t kept = 0;
    bool follows_junk = false;
    for (size_t i = 0; i < cycles->count; i++) {
        struct captured_cycle cycle = cycles->items[i];
        bool is_runt = cycle.to - cycle.from < shortest;
        if (is_runt || cycle.kind == CYCLE_IDLE) {
            cycles->junk_pulses += !(is_runt && cycle.from == start);
            follows_junk |= !is_runt;
            continue;
        }
        cycle.follows_junk = follows_junk;
        follows_junk = false;
        cycles->of_kind[cycle.kind]++;
        cycles->items[kept++] = cycle;
    }
    cycles->count = kept;
}

/* The lines that come with a strobe do not begin again while it lasts. */
static bool begins_again(const struct bus_step *first, const struct bus_step *step,
                         uint64_t *been_low)
{
    if (step == first + 1)
        *been_low = 0;
    *been_low |= levels_low(step[-1].lines);
    return *been_low & levels_high(step[-1].lines) & levels_low(step->lines) & (M1 | MREQ | IORQ);
}

struct captured_cycles decode_cycles(const struct bus_step *steps, size_t count)
{
    struct captured_cycles cycles = {0};
    const struct bus_step *first = steps;
    uint64_t been_low = 0;
    for (const struct bus_step *step = steps + 1; step < steps + count; step++) {
        uint64_t before = strobe_of(step[-1].lines);
        uint64_t strobe = strobe_of(step->lines);
        bool restarts = begins_again(first, step, &been_low) && strobe && strobe == before;
        /* A junk state is part of the pulse that it touches, and spoils it. */
        bool runs_on = strobe && before &&
                       (bus_state_is_junk(step->lines) || bus_state_is_junk(step[-1].lines));
        if (!restarts && (strobe == before || runs_on))
            continue;
        if (before) {
            struct captured_cycle cycle = read_cycle(first, step);
            cycle.kind = restarts ? CYCLE_IDLE : cycle.kind;
            *ARRAY_PUSH(cycles.items, cycles.count) = cycle;
        }
        first = step;
    }
    drop_junk(&cycles, steps->time);
    return cycles;
}

const struct captured_cycle *captured_cycle_at(const struct captured_cycles *cycles, ps_t time)
{
    size_t begun = 0;
    for (size_t limit = cycles->count; begun < limit;) {
        size_t middle = begun + (limit - begun) / 2;
        if (cycles->items[middle].from <= time)
            begun = middle + 1;
        else
            limit = middle;
    }
    return begun ? &cycles->items[begun - 1] : NULL;
}

/* The cycle `ahead` of the one at `index`, if it is of this kind and no junk came just before. */
static const struct captured_cycle *following(const struct captured_cycles *cycles, size_t index,
                                              size_t ahead, enum cycle_kind kind)
{
    if (index + ahead >= cycles->count)
        return NULL;
    const struct captured_cycle *cycle = &cycles->items[index + ahead];
    return cycle->kind == kind && !cycle->follows_junk ? cycle : NULL;
}

static bool may_be_at(const struct captured_cycle *cycle, unsigned address)
{
    return !((cycle->address ^ address) & ~cycle->address_unknown & UINT16_MAX);
}

/* An NMI begins with a fetch whose byte is dropped, and then pushes the PC. */
static bool begins_nmi(const struct instruction_cursor *cursor, size_t index)
{
    const struct captured_cycles *cycles = cursor->cycles;
    const struct captured_cycle *fetch = &cycles->items[index];
    if (!following(cycles, index, 1, CYCLE_WRITE) || !following(cycles, index, 2, CYCLE_WRITE))
        return false;
    const struct captured_cycle *target = following(cycles, index, 3, CYCLE_FETCH);
    if (target && !may_be_at(target, NMI_ADDRESS))
        return false;
    bool pushes = (fetch->data & 0xCF) == 0xC5 || (fetch->data & 0xC7) == 0xC7;
    return !pushes || cursor->halted ||
           (target && !target->address_unknown && !may_be_at(fetch, NMI_ADDRESS - 1));
}

static bool is_prefix(uint8_t opcode)
{
    return opcode == 0xCB || opcode == 0xDD || opcode == 0xED || opcode == 0xFD;
}

/* How many bytes follow on from the fetch, each in the kind of cycle that a Z80 would use. */
static unsigned gather_bytes(const struct captured_cycles *cycles, size_t index, uint8_t *bytes)
{
    const struct captured_cycle *fetch = &cycles->items[index];
    const struct captured_cycle *cycle = fetch;
    unsigned count = 0;
    while (cycle && !cycle->data_unknown && count < Z80_LONGEST_INSTRUCTION &&
           (fetch->address_unknown || may_be_at(cycle, fetch->address + count))) {
        bytes[count++] = cycle->data;
        bool is_opcode = count == 1 && is_prefix(bytes[0]);
        cycle = following(cycles, index, count, is_opcode ? CYCLE_FETCH : CYCLE_READ);
    }
    return count;
}

/* Without the address, a relative jump's target can only be given as a distance. */
static void make_relative(struct captured_instruction *instruction)
{
    uint8_t opcode = instruction->bytes[0];
    if (opcode < 0x10 || (opcode & 0xC7) != 0)
        return;
    size_t target = strlen(instruction->text) - strlen("0000");
    snprintf(instruction->text + target, sizeof instruction->text - target, "$%+d",
             (int8_t)instruction->bytes[1] + 2);
}

static bool disassemble_at(const struct captured_cycles *cycles,
                           struct captured_instruction *instruction)
{
    const struct captured_cycle *fetch = &cycles->items[instruction->cycle];
    unsigned available = gather_bytes(cycles, instruction->cycle, instruction->bytes);
    struct z80_instruction decoded = z80_disassemble(instruction->bytes, fetch->address);
    if (decoded.length > available)
        return false;
    instruction->length = decoded.length;
    memcpy(instruction->text, decoded.text, sizeof instruction->text);
    if (fetch->address_unknown)
        make_relative(instruction);
    return true;
}

/* A halted Z80 fetches from the next address for ever, and drops what it gets. */
static bool stays_halted(const struct captured_cycles *cycles, size_t index)
{
    const struct captured_cycle *fetch = &cycles->items[index];
    return !following(cycles, index, 1, CYCLE_READ) && !fetch->follows_junk &&
           (may_be_at(fetch, fetch[-1].address) || fetch[-1].data == OPCODE_HALT);
}

bool next_instruction(struct instruction_cursor *cursor, struct captured_instruction *instruction)
{
    const struct captured_cycles *cycles = cursor->cycles;
    while (cursor->next < cycles->count) {
        size_t index = cursor->next++;
        enum cycle_kind kind = cycles->items[index].kind;
        *instruction = (struct captured_instruction){.cycle = index};
        if (kind == CYCLE_ACKNOWLEDGE || (kind == CYCLE_FETCH && begins_nmi(cursor, index))) {
            snprintf(instruction->text, sizeof instruction->text, "%s",
                     kind == CYCLE_FETCH ? "NMI" : "INT");
            cursor->halted = false;
            return true;
        }
        cursor->halted = cursor->halted && kind == CYCLE_FETCH && stays_halted(cycles, index);
        if (kind != CYCLE_FETCH || cursor->halted)
            continue;
        if (disassemble_at(cycles, instruction)) {
            cursor->next = index + instruction->length;
            cursor->halted = instruction->bytes[0] == OPCODE_HALT;
            return true;
        }
        /* What a prefix goes with is no instruction by itself. */
        cursor->next +=
            is_prefix(instruction->bytes[0]) && following(cycles, index, 1, CYCLE_FETCH);
    }
    return false;
}
