/* Private to the assembler: a typed line, cut into a mnemonic and operands. */
#ifndef SIDEPORT_HOST_ASSEMBLER_STATEMENT_H
#define SIDEPORT_HOST_ASSEMBLER_STATEMENT_H

#include "host/assembler/encoder.h"

/* `address` is the value of $. */
bool z80_parse_statement(const char *text, uint16_t address, struct statement *statement,
                         struct diag *diag);

#endif
