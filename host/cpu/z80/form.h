/*
 * Private to the assembler and disassembler: the one description of the instruction set, so that
 * the two cannot disagree.
 */
#ifndef SIDEPORT_HOST_CPU_Z80_FORM_H
#define SIDEPORT_HOST_CPU_Z80_FORM_H

#include "host/cpu/z80/disassemble.h"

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
