/* Private to the assembler: the words and tokens of a source. */
#ifndef SIDEPORT_HOST_ASSEMBLER_LEXER_H
#define SIDEPORT_HOST_ASSEMBLER_LEXER_H

#include "base/core/core.h"

enum word {
    WORD_NONE,
    WORD_REGISTER, /* or a condition */
    WORD_OPERATOR,

    /* Those that begin a statement. */
    WORD_MNEMONIC,
    WORD_ORG,
    WORD_EQU,
    WORD_DEFL,
    WORD_DEFC,
    WORD_DB,
    WORD_DZ,
    WORD_DC,
    WORD_DW,
    WORD_DS,
    WORD_ALIGN,
    WORD_INCLUDE,
    WORD_INCBIN,
    WORD_END,
    WORD_ERROR,
    WORD_WARNING,
    WORD_ASSERT,
    WORD_DEFINE,
    WORD_UNDEFINE,
    WORD_MODULE,
    WORD_PHASE,
    WORD_LOCAL,
    WORD_PROC,
    WORD_COMMENT,
    WORD_CPU,
    WORD_PAGE,
    WORD_TITLE,
    WORD_LISTING, /* or linking: nothing that bears on the bytes */
    WORD_OUTPUT,  /* about files and machines that we do not make */
    WORD_REFUSED,
    WORD_MACRO,
    WORD_REPT,
    WORD_IRP,
    WORD_IRPC,
    WORD_IF,
    WORD_ELSEIF,

    /* Those that need no operand. */
    WORD_ELSE,
    WORD_ENDIF,
    WORD_ENDM,
    WORD_EXITM,
    WORD_SHIFT,
    WORD_ENDP,
    WORD_ENDMODULE,
    WORD_DEPHASE,
    WORD_SEGMENT,
    WORD_COUNT,
};

enum token_kind {
    TOKEN_END,      /* of the line, or a comment */
    TOKEN_NAME,     /* which may also be one of the other assemblers' directives */
    TOKEN_RESERVED, /* one of pasmo's words */
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_SIGN,
    TOKEN_BAD_NUMBER,
    TOKEN_BAD, /* one character, or a string with no end */
};

struct token {
    enum token_kind kind;
    enum word word;
    const char *start, *end;
    uint32_t value; /* of a number */
};

struct lexer {
    bool extended; /* takes the other assemblers' spellings too */
    struct map words;
};

void lexer_init(struct lexer *lexer, bool extended);
void lexer_finish(struct lexer *lexer);
struct token lex(const struct lexer *lexer, const char *text);

/* In any case, and with or without a directive's dot. `spelling` is in capitals. */
bool token_is(const struct token *token, const char *spelling);
bool token_is_word(const struct token *token); /* a name, or reserved */
int token_length(const struct token *token);
/* Appends a name without the dollar signs, which do not count. */
void token_append_name(const struct lexer *lexer, const struct token *token, struct strbuf *name);
/* Appends the bytes of a string. */
void token_append_string(const struct token *token, bool has_escapes, struct strbuf *bytes);
bool is_name_character(char character);

#endif
