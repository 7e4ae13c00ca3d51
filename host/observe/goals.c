#include "host/observe/observe.h"

enum {
    OPCODE_DJNZ = 0x10,
    OPCODE_HALT = 0x76,
    OPCODE_CALL = 0xCD,
    /* A stack pointer further above than this is on another stack, such as a system's own. */
    LARGEST_FRAME = 256,
};

/* A byte that is not known counts as a NOP. */
static void peek_instruction(const struct computer *computer, uint16_t pc,
                             uint8_t bytes[Z80_LONGEST_INSTRUCTION])
{
    for (unsigned i = 0; i < Z80_LONGEST_INSTRUCTION; i++) {
        int byte = computer_peek(computer, (uint16_t)(pc + i));
        bytes[i] = byte < 0 ? 0 : (uint8_t)byte;
    }
}

static bool is_block_repeat(const uint8_t *bytes)
{
    return bytes[0] == PREFIX_ED && (bytes[1] & 0xF4) == 0xB0;
}

/* CALL, with or without a condition, and RST. */
static bool is_call(const uint8_t *bytes)
{
    return bytes[0] == OPCODE_CALL || (bytes[0] & 0xC7) == 0xC4 || (bytes[0] & 0xC7) == 0xC7;
}

bool is_in_mid_block(struct computer *computer)
{
    uint16_t pc = computer_registers(computer)->pc;
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    peek_instruction(computer, pc, bytes);
    return computer_clocks(computer) && computer_just_ran(computer, pc) && is_block_repeat(bytes);
}

struct goal goal_out(struct computer *computer)
{
    const struct z80_registers *reg = computer_registers(computer);
    return (struct goal){GOAL_OUT, reg->pc, .sp = reg->sp, .last_sp = reg->sp, .has_begun = true};
}

struct goal goal_over(struct computer *computer)
{
    struct goal goal = goal_out(computer);
    goal.has_begun = computer_halted(computer);
    if (goal.has_begun)
        return (struct goal){GOAL_LOOP, goal.pc, goal.pc, goal.sp, goal.sp, true};
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    peek_instruction(computer, goal.pc, bytes);
    bool loops = (bytes[0] == OPCODE_DJNZ && (int8_t)bytes[1] < 0) || bytes[0] == OPCODE_HALT ||
                 is_block_repeat(bytes);
    goal.kind = is_call(bytes) ? GOAL_CALL : loops ? GOAL_LOOP : GOAL_INSTRUCTION;
    goal.next = (uint16_t)(goal.pc + z80_form_of(bytes).length);
    return goal;
}

bool goal_is_reached(struct goal *goal, struct computer *computer)
{
    const struct z80_registers *reg = computer_registers(computer);
    /* Of all that pops a word, only a return leaves the new PC in WZ. */
    bool has_returned = reg->sp == (uint16_t)(goal->last_sp + 2) && reg->wz == reg->pc;
    uint16_t risen = (uint16_t)(reg->sp - goal->sp);
    goal->last_sp = reg->sp;
    goal->has_begun = goal->has_begun || computer_just_ran(computer, goal->pc);
    if (!goal->has_begun || computer_halted(computer))
        return false;
    bool has_left = has_returned && risen > 0 && risen <= LARGEST_FRAME;
    switch (goal->kind) {
    case GOAL_CALL: /* it may return further on, past bytes that it took as its arguments */
        return has_left || (risen == 0 && (has_returned || reg->pc == goal->next));
    case GOAL_LOOP:
        return has_left || (risen <= LARGEST_FRAME && reg->pc == goal->next);
    case GOAL_OUT:
        return has_left;
    default:
        return true;
    }
}
