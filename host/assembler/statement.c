#include "host/assembler/statement.h"

#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

static bool is_word_character(char character)
{
    return text_is_letter(character) || text_is_digit(character);
}

static bool is_quoted_character(const char *text)
{
    return text[0] == '\'' && text[1] >= ' ' && text[1] <= '~' && text[2] == '\'';
}

/* The name as forms spell it, if `text` is a register or a condition. */
static const char *reserved_word(const char *text)
{
    static const char *const words[] = {"A",  "B",  "C",   "D",   "E",   "H",   "L",  "F",
                                        "I",  "R",  "AF",  "AF'", "BC",  "DE",  "HL", "SP",
                                        "IX", "IY", "IXH", "IXL", "IYH", "IYL", "NZ", "Z",
                                        "NC", "PO", "PE",  "P",   "M"};
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        if (text_equal_nocase(text, words[i]))
            return words[i];
    }
    return NULL;
}

/* A number with or without a sign. */
static bool parse_signed(const char *text, int32_t *value, struct diag *diag)
{
    uint32_t magnitude = 0;
    if (!parse_hex(text + (*text == '+' || *text == '-'), 0xFFFF, &magnitude, diag))
        return false;
    *value = *text == '-' ? -(int32_t)magnitude : (int32_t)magnitude;
    return true;
}

/* What follows `base` in "$+4" or "IX - 3"; NULL if `text` is not of that kind. */
static const char *offset_from(const char *text, const char *base)
{
    if (!text_starts_with_nocase(text, base))
        return NULL;
    const char *rest = text_skip_spaces(text + strlen(base));
    return *rest == '+' || *rest == '-' ? rest : NULL;
}

static bool parse_amount(const char *text, uint16_t address, int32_t *value, struct diag *diag)
{
    const char *offset = offset_from(text, "$");
    if (offset || strcmp(text, "$") == 0) {
        bool ok = !offset || parse_signed(offset, value, diag);
        *value = (uint16_t)(address + *value);
        return ok;
    }
    if (is_quoted_character(text) && text[3] == '\0') {
        *value = (unsigned char)text[1];
        return true;
    }
    if (*text != '-' && strpbrk(text, " \t"))
        return diag_fail(diag, "\"%s\" is not one operand; put a comma between operands", text);
    return parse_signed(text, value, diag);
}

static bool parse_operand(char *text, uint16_t address, struct operand *operand, struct diag *diag)
{
    text = text_trim(text);
    size_t length = strlen(text);
    bool indirect = length >= 2 && text[0] == '(' && text[length - 1] == ')';
    if (indirect) {
        text[length - 1] = '\0';
        text = text_trim(text + 1);
    } else if (!is_quoted_character(text) && strpbrk(text, "()")) {
        return diag_fail(diag, "brackets must enclose a whole operand, with a comma between "
                               "operands, as in OUT (1E),A");
    }
    if (*text == '\0' && indirect)
        return diag_fail(diag, "the brackets are empty; if they held a $ number, put the "
                               "instruction in single quotes to keep the shell from it");
    if (*text == '\0')
        return diag_fail(diag, "an operand is missing; supply it or drop the comma");
    const char *word = reserved_word(text);
    const char *from_ix = offset_from(text, "IX");
    const char *offset = from_ix ? from_ix : offset_from(text, "IY");
    if (offset)
        word = from_ix ? "IXd" : "IYd";
    snprintf(operand->shape, sizeof operand->shape, indirect ? "(%s)" : "%s", word ? word : "#");
    if (offset)
        return parse_signed(offset, &operand->value, diag);
    return word || parse_amount(text, address, &operand->value, diag);
}

/* The next comma, comment or end of text. */
static char *operand_end(char *text)
{
    while (*text != '\0' && *text != ',' && *text != ';')
        text += is_quoted_character(text) ? 3 : 1;
    return text;
}

static bool parse_operands(char *text, uint16_t address, struct statement *statement,
                           struct diag *diag)
{
    for (bool more = *text != '\0'; more;) {
        if (statement->operand_count == ARRAY_LENGTH(statement->operands))
            return diag_fail(diag, "more than %d operands; split the line", Z80_CODE_LIMIT);
        char *end = operand_end(text);
        more = *end == ',';
        *end = '\0';
        if (!parse_operand(text, address, &statement->operands[statement->operand_count++], diag))
            return false;
        text = end + 1;
    }
    return true;
}

/* What looks like a comment may be meant as a second instruction, so it is not passed over. */
static bool has_semicolon(char *text)
{
    char *end = operand_end(text);
    while (*end == ',')
        end = operand_end(end + 1);
    return *end == ';';
}

bool z80_parse_statement(const char *text, uint16_t address, struct statement *statement,
                         struct diag *diag)
{
    char line[STATEMENT_MAX_LENGTH + 1];
    if (snprintf(line, sizeof line, "%s", text) > STATEMENT_MAX_LENGTH)
        return diag_fail(diag, "longer than %d characters; give one instruction at a time",
                         STATEMENT_MAX_LENGTH);
    *statement = (struct statement){0};
    char *rest = text_trim(line);
    if (has_semicolon(rest) || strchr(rest, '\n'))
        return diag_fail(diag, "text follows the instruction; give each as an argument of its "
                               "own, with no comment");
    for (char *out = statement->mnemonic; is_word_character(*rest); rest++)
        *out++ = text_upper(*rest);
    if (statement->mnemonic[0] == '\0')
        return diag_fail(diag, "no instruction here; write one such as OUT (1E),A");
    if (*rest == ':')
        return diag_fail(diag, "labels need a .asm file; here, jump to an address or to $-n");
    return parse_operands(text_trim(rest), address, statement, diag);
}
