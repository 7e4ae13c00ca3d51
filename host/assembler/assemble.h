/*
 * One Z80 instruction, as people type it on a command line.
 *
 * Case and spacing are free. Numbers are hexadecimal, bare or as $1E, 0x1E, #1E, &1E or 1Eh; a
 * word that can name a register or a condition does so (`LD A,C`, but `LD A,0C`). `$` is the
 * instruction's own address, as in `JR $+4`. `DB 12,34` gives bytes as they are.
 */
#ifndef SIDEPORT_HOST_ASSEMBLER_ASSEMBLE_H
#define SIDEPORT_HOST_ASSEMBLER_ASSEMBLE_H

#include "base/core/diag.h"
#include "host/cpu/z80/z80.h"

#define Z80_CODE_LIMIT 16

struct z80_code {
    uint8_t bytes[Z80_CODE_LIMIT];
    unsigned length;
};

/* Assembles `text` to stand at `address`. The message quotes `text`. */
bool z80_assemble(const char *text, uint16_t address, struct z80_code *code, struct diag *diag);

#endif
