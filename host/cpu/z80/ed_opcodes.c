/* The ED page: I/O through C, 16-bit arithmetic, I and R, and the block instructions. */
#include "host/cpu/z80/alu.h"

CORE_INLINE void input_register(struct core *core, unsigned code)
{
    uint16_t port = get_pair(core, PAIR_BC);
    uint8_t value = read_port(core, port);
    core->reg->wz = (uint16_t)(port + 1);
    set_flags(core, flags_sz53p(value) | old_flags(core, FLAG_C));
    if (code != REG_MEMORY)
        set_register(core, code, value);
}

/* With no register to send, an NMOS chip sends 00; a CMOS one would send FF. */
CORE_INLINE void output_register(struct core *core, unsigned code)
{
    uint16_t port = get_pair(core, PAIR_BC);
    write_port(core, port, code == REG_MEMORY ? 0 : get_register(core, code));
    core->reg->wz = (uint16_t)(port + 1);
}

CORE_INLINE void transfer_pair(struct core *core, uint8_t opcode)
{
    if (field_q(opcode))
        set_pair(core, field_p(opcode), load_word_direct(core));
    else
        store_word_direct(core, get_pair(core, field_p(opcode)));
}

/* RETI restores IFF1 just as RETN does. */
CORE_INLINE void return_from_interrupt(struct core *core)
{
    if (core->reg->iff1 != core->reg->iff2)
        core->cpu->aftermath = Z80_AFTER_RETN;
    core->reg->iff1 = core->reg->iff2;
    jump(core, pop(core));
}

/* LD I,A; LD R,A; LD A,I; LD A,R */
CORE_INLINE void transfer_i_or_r(struct core *core, uint8_t opcode)
{
    uint8_t i = high_byte(refresh_address(core->turned_refresh));
    uint8_t r = (uint8_t)refresh_address(core->turned_refresh);
    stretch(core, 1);
    if (field_p(opcode) == 0) {
        core->turned_refresh =
            refresh_turned(field_q(opcode) ? word_of(i, core->reg->a) : word_of(core->reg->a, r));
        return;
    }
    core->reg->a = field_q(opcode) ? r : i;
    set_flags(core, flags_sz53(core->reg->a) | flag_if(core->reg->iff2, FLAG_PV) |
                        old_flags(core, FLAG_C));
    core->cpu->aftermath = Z80_AFTER_LD_A_IR;
}

/* RLD and RRD */
CORE_INLINE void rotate_digits(struct core *core, bool left)
{
    uint16_t address = get_pair(core, PAIR_HL);
    unsigned value = read_byte(core, address);
    unsigned digit = core->reg->a & 0x0FU;
    idle(core, 4);
    write_byte(core, address, (uint8_t)(left ? value << 4 | digit : digit << 4 | value >> 4));
    core->reg->a = (uint8_t)((core->reg->a & 0xF0U) | (left ? value >> 4 : value & 0x0FU));
    core->reg->wz = (uint16_t)(address + 1);
    set_flags(core, flags_sz53p(core->reg->a) | old_flags(core, FLAG_C));
}

/* ED 40 to ED 7F. The chip decodes them loosely, so most have duplicates. */
CORE_INLINE void execute_single(struct core *core, uint8_t opcode)
{
    static const uint8_t modes[] = {0, 0, 1, 2};
    unsigned p = field_p(opcode);
    switch (field_z(opcode)) {
    case 0:
        input_register(core, field_y(opcode));
        break;
    case 1:
        output_register(core, field_y(opcode));
        break;
    case 2:
        add_to_hl(core, get_pair(core, p), old_flags(core, FLAG_C), !field_q(opcode));
        break;
    case 3:
        transfer_pair(core, opcode);
        break;
    case 4:
        core->reg->a = subtract(core, 0, core->reg->a, 0);
        break;
    case 5:
        return_from_interrupt(core);
        break;
    case 6:
        core->reg->im = modes[field_y(opcode) & 3];
        break;
    default:
        if (p < 2)
            transfer_i_or_r(core, opcode);
        else if (p == 2)
            rotate_digits(core, field_q(opcode));
    }
}

/* Each block_ function makes one pass, and says whether a repeating form would go on. */

/* Counts BC down. Flags 3 and 5 are bits 3 and 1 of a byte left in the ALU. */
CORE_INLINE unsigned count_block(struct core *core, unsigned leaked)
{
    bool more = step_pair(core, PAIR_BC, -1) != 1;
    return flag_if(more, FLAG_PV) | (leaked & FLAG_3) | (leaked << 4 & FLAG_5);
}

CORE_INLINE bool block_load(struct core *core, int direction)
{
    uint8_t value = read_byte(core, step_pair(core, PAIR_HL, direction));
    write_byte(core, step_pair(core, PAIR_DE, direction), value);
    stretch(core, 2);
    set_flags(core, old_flags(core, FLAG_S | FLAG_Z | FLAG_C) |
                        count_block(core, (unsigned)value + core->reg->a));
    return old_flags(core, FLAG_PV) != 0;
}

CORE_INLINE bool block_compare(struct core *core, int direction)
{
    uint8_t value = read_byte(core, step_pair(core, PAIR_HL, direction));
    unsigned carry = old_flags(core, FLAG_C);
    unsigned difference = subtract(core, core->reg->a, value, 0);
    idle(core, 5);
    set_flags(core, old_flags(core, FLAG_S | FLAG_Z | FLAG_H | FLAG_N) | carry |
                        count_block(core, difference - (old_flags(core, FLAG_H) != 0)));
    core->reg->wz = (uint16_t)(core->reg->wz + direction);
    return old_flags(core, FLAG_PV | FLAG_Z) == FLAG_PV;
}

CORE_INLINE void set_block_io_flags(struct core *core, uint8_t value, uint8_t addend)
{
    unsigned sum = (unsigned)value + addend;
    set_flags(core, flags_sz53(core->reg->b) | flag_if(value >= 0x80, FLAG_N) |
                        flag_if(sum > 0xFF, FLAG_H | FLAG_C) |
                        flag_parity((uint8_t)((sum & 7) ^ core->reg->b)));
}

CORE_INLINE bool block_input(struct core *core, int direction)
{
    uint16_t port = get_pair(core, PAIR_BC);
    stretch(core, 1);
    uint8_t value = read_port(core, port);
    write_byte(core, step_pair(core, PAIR_HL, direction), value);
    core->reg->b--;
    core->reg->wz = (uint16_t)(port + direction);
    set_block_io_flags(core, value, (uint8_t)core->reg->wz);
    return core->reg->b != 0;
}

/* Unlike in INI, B is counted down before it goes onto the address bus. */
CORE_INLINE bool block_output(struct core *core, int direction)
{
    stretch(core, 1);
    uint8_t value = read_byte(core, step_pair(core, PAIR_HL, direction));
    core->reg->b--;
    uint16_t port = get_pair(core, PAIR_BC);
    write_port(core, port, value);
    core->reg->wz = (uint16_t)(port + direction);
    set_block_io_flags(core, value, core->reg->l);
    return core->reg->b != 0;
}

/* While INIR and its like step PC back, B passes through the ALU again and upsets H and P/V. */
CORE_INLINE void upset_block_io_flags(struct core *core)
{
    unsigned b = core->reg->b;
    unsigned stepped = b;
    if (old_flags(core, FLAG_C))
        stepped = old_flags(core, FLAG_N) ? b - 1 : b + 1;
    unsigned flags = old_flags(core, ~(unsigned)FLAG_H) | ((b ^ stepped) & FLAG_H);
    set_flags(core, flags ^ flag_parity(stepped & 7) ^ FLAG_PV);
}

CORE_INLINE void execute_block(struct core *core, uint8_t opcode)
{
    int direction = field_q(opcode) ? -1 : 1;
    bool more = false;
    switch (field_z(opcode)) {
    case 0:
        more = block_load(core, direction);
        break;
    case 1:
        more = block_compare(core, direction);
        break;
    case 2:
        more = block_input(core, direction);
        break;
    default:
        more = block_output(core, direction);
    }
    if (!more || field_p(opcode) != 3)
        return;
    idle(core, 5);
    core->pc -= 2;
    core->reg->wz = (uint16_t)(core->pc + 1);
    set_flags(core, old_flags(core, ~(unsigned)FLAGS_53) | (high_byte(core->pc) & FLAGS_53));
    if (field_z(opcode) >= 2)
        upset_block_io_flags(core);
}

void z80_execute_ed(struct z80 *cpu)
{
    struct core core = core_resume(cpu);
    uint8_t opcode = next_opcode(&core);
    if ((opcode & 0xE4) == 0xA0)
        execute_block(&core, opcode);
    else if ((opcode & 0xC0) == 0x40)
        execute_single(&core, opcode);
    core_save(&core);
}
