/* Private to the assembler: an instruction's bytes, whether it was typed or is in a source. */
#ifndef SIDEPORT_HOST_ASSEMBLER_ENCODER_H
#define SIDEPORT_HOST_ASSEMBLER_ENCODER_H

#include "host/assembler/assembler.h"

#include <stddef.h>

#define MAX_FORM_OPERANDS 3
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

struct candidate {
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    struct z80_form form;
    char mnemonic[8];
    char operands[MAX_FORM_OPERANDS][8];
    unsigned operand_count;
};

/* The forms, decoded as far as they have been needed. Starts as {0}. */
struct encoder {
    struct candidate *candidates;
    size_t decoded;
};

bool has_shape(const struct operand *operand, const char *shape);
bool is_one_of(const char *mnemonic, const char *spaced_list); /* as in " ADD ADC " */
/* Rewrites what other assemblers accept as the forms spell it. */
void statement_respell(struct statement *statement);

/* NULL if no form fits, and encoder_fail then says which there are. */
const struct candidate *encoder_find(struct encoder *encoder, const struct statement *statement);
bool encoder_fail(struct encoder *encoder, const struct statement *statement, struct diag *diag);
void encoder_finish(struct encoder *encoder);

/* The code has its length even if a value is out of range. */
bool encode_statement(const struct statement *statement, const struct candidate *candidate,
                      uint16_t address, struct z80_code *code, struct diag *diag);
bool encode_byte(int32_t value, uint8_t *out, struct diag *diag);

#endif
