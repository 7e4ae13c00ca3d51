/* Reads a Z80's instructions off its captured cycles. */
#ifndef SIDEPORT_HOST_BUS_Z80_INSTRUCTIONS_H
#define SIDEPORT_HOST_BUS_Z80_INSTRUCTIONS_H

#include "host/bus/captured.h"

bool z80_next_instruction(struct instruction_cursor *cursor,
                          struct captured_instruction *instruction);

#endif
