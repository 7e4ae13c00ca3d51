/* Private to the assembler: a typed line, cut into a mnemonic and operands. */
#ifndef SIDEPORT_HOST_ASSEMBLER_STATEMENT_H
#define SIDEPORT_HOST_ASSEMBLER_STATEMENT_H

#include "host/assembler/assemble.h"

#define STATEMENT_MAX_LENGTH 200

struct operand {
    char shape[8]; /* as a form has it ("A", "(HL)", "(IXd)"), with # for a number: "#", "(#)" */
    int32_t value; /* the number or displacement */
};

struct statement {
    char mnemonic[STATEMENT_MAX_LENGTH + 1]; /* in capitals */
    struct operand operands[Z80_CODE_LIMIT];
    unsigned operand_count;
};

/* `address` is the value of $. */
bool z80_parse_statement(const char *text, uint16_t address, struct statement *statement,
                         struct diag *diag);

#endif
