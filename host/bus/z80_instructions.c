#include "host/bus/bus.h"

#include <stdio.h>
#include <string.h>

#define OPCODE_HALT 0x76
#define NMI_ADDRESS 0x66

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

bool z80_next_instruction(struct instruction_cursor *cursor,
                          struct captured_instruction *instruction)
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
