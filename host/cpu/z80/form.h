/*
 * The one description of the instruction set, so that the assembler and the disassembler cannot
 * disagree.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_FORM_H
#define SIDEPORT_HOST_CPU_Z80_FORM_H

#include "base/core/hints.h"
#include "host/cpu/z80/disassemble.h"

/* As opcodes number them. */
enum {
    REG_B,
    REG_C,
    REG_D,
    REG_E,
    REG_H,
    REG_L,
    REG_MEMORY,
    REG_A
};
enum {
    PREFIX_CB = 0xCB,
    PREFIX_IX = 0xDD,
    PREFIX_ED = 0xED,
    PREFIX_IY = 0xFD
};

HOT uint16_t displaced(uint16_t address, uint8_t displacement)
{
    return (uint16_t)(address + (int8_t)displacement);
}

/*
 * An instruction with a small letter for each value that it carries, in the order of their bytes:
 * n a byte, w a word, d an index displacement with its sign, e a relative jump. "LD (IXd),n".
 */
struct z80_form {
    char text[Z80_TEXT_SIZE];
    unsigned values_at; /* the offset of the first value */
    unsigned length;
};

struct z80_form z80_form_of(const uint8_t bytes[Z80_LONGEST_INSTRUCTION]);

#endif
