/*
 * Z80 machine code as text: `OUT (1E),A`, `LD HL,8000`, `JR NZ,8004`, `INC (IX-03)`.
 *
 * Numbers are bare hexadecimal of two or four digits, but 0AF, 0BC and 0DE are kept from reading
 * as registers. Undocumented opcodes have their usual names (SLL, IXH, `IN F,(C)`).
 * A prefix that another overrides, or an idle ED opcode, is a `DB`.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_DISASSEMBLE_H
#define SIDEPORT_HOST_CPU_Z80_DISASSEMBLE_H

#include <stdint.h>

#define Z80_LONGEST_INSTRUCTION 4
#define Z80_TEXT_SIZE 24

struct z80_instruction {
    char text[Z80_TEXT_SIZE];
    unsigned length; /* in bytes */
};

/* `bytes` are those from `address` on; any past the instruction's length are ignored. */
struct z80_instruction z80_disassemble(const uint8_t bytes[Z80_LONGEST_INSTRUCTION],
                                       uint16_t address);

#endif
