#include "host/assembler/lexer.h"

#include "base/text/text.h"

#include <string.h>

enum {
    LONGEST_WORD = 15
};

/* pasmo's words are reserved. The others' may be names too, and any directive may take a dot. */
static const struct {
    const char *pasmo, *others;
} spellings[WORD_COUNT] = {
    [WORD_REGISTER] = {"A B C D E H L I R AF AF' BC DE HL SP IX IY IXH IXL IYH IYL NZ Z NC PO PE "
                       "P M",
                       ""},
    [WORD_OPERATOR] = {"MOD SHL SHR EQ NE LT LE GT GE NOT HIGH LOW NUL DEFINED", ""},
    [WORD_MNEMONIC] = {"ADC ADD AND BIT CALL CCF CP CPD CPDR CPI CPIR CPL DAA DEC DI DJNZ EI EX "
                       "EXX HALT IM IN INC IND INDR INI INIR JP JR LD LDD LDDR LDI LDIR NEG NOP "
                       "OR OTDR OTIR OUT OUTD OUTI POP PUSH RES RET RETI RETN RL RLA RLC RLCA RLD "
                       "RR RRA RRC RRCA RRD RST SBC SCF SET SLA SLL SRA SRL SUB XOR",
                       "SLI SL1 EXA"},
    [WORD_ORG] = {"ORG", ""},
    [WORD_EQU] = {"EQU", ""},
    [WORD_DEFL] = {"DEFL", "ASET .SET"},
    [WORD_DEFC] = {"", "DEFC"},
    [WORD_DB] = {"DB DEFB DEFM", "DM BYTE ASCII TEXT"},
    [WORD_DZ] = {"", "DZ DEFZ ASCIZ ASCIIZ"},
    [WORD_DC] = {"", "DC"},
    [WORD_DW] = {"DW DEFW", "WORD"},
    [WORD_DS] = {"DS DEFS", "BLOCK FILL"},
    [WORD_ALIGN] = {"", "ALIGN"},
    [WORD_INCLUDE] = {"INCLUDE", "MACLIB"},
    [WORD_INCBIN] = {"INCBIN", "BINARY INSERT"},
    [WORD_END] = {"END", ""},
    [WORD_ERROR] = {".ERROR", "ERROR"},
    [WORD_WARNING] = {".WARNING", "WARNING"},
    [WORD_ASSERT] = {"", "ASSERT"},
    [WORD_DEFINE] = {"", "DEFINE"},
    [WORD_UNDEFINE] = {"", "UNDEFINE UNDEF"},
    [WORD_MODULE] = {"", "MODULE"},
    [WORD_PHASE] = {"", "PHASE DISP"},
    [WORD_LOCAL] = {"LOCAL", ""},
    [WORD_PROC] = {"PROC", ""},
    [WORD_COMMENT] = {"", ".COMMENT"},
    [WORD_CPU] = {"", "CPU"},
    [WORD_PAGE] = {"", "PAGE"},
    [WORD_TITLE] = {"", "TITLE SUBTTL .PRINTX"},
    [WORD_LISTING] = {"PUBLIC", "GLOBAL ENTRY XDEF EXPORT EXTERN EXTRN EXT XREF NAME .Z80 LIST "
                                "NOLIST XLIST LSTON LSTOFF EJECT .LALL .SALL .XALL .LFCOND "
                                ".SFCOND .TFCOND .CREF .XCREF DISPLAY"},
    [WORD_OUTPUT] = {"", "DEVICE OUTPUT OUTEND OPT SAVEBIN SAVESNA SAVETAP SAVEHOB SAVETRD "
                         "EMPTYTAP EMPTYTRD LABELSLIST CSPECTMAP SLDOPT"},
    [WORD_REFUSED] = {"", ".8080 .RADIX DSEG COMMON SECTION .AREA STRUCT LUA SLOT MMU SEEK FPOS "
                          "DEFARRAY DEFVARS DEFGROUP WHILE ENCODING DD DWORD"},
    [WORD_MACRO] = {"MACRO", ""},
    [WORD_REPT] = {"REPT", "DUP"},
    [WORD_IRP] = {"IRP", ""},
    [WORD_IRPC] = {"", "IRPC"},
    [WORD_IF] = {"IF", "COND IFT IFE IFF IFN IFDEF IFNDEF IFB IFNB IFIDN IFDIF IF1 IF2"},
    [WORD_ELSEIF] = {"", "ELSEIF ELIF"},
    [WORD_ELSE] = {"ELSE", ""},
    [WORD_ENDIF] = {"ENDIF", "ENDC"},
    [WORD_ENDM] = {"ENDM", "EDUP ENDR ENDMACRO"},
    [WORD_EXITM] = {"EXITM", ""},
    [WORD_SHIFT] = {".SHIFT", ""},
    [WORD_ENDP] = {"ENDP", ""},
    [WORD_ENDMODULE] = {"", "ENDMODULE ENDMOD"},
    [WORD_DEPHASE] = {"", "DEPHASE UNPHASE ENT"},
    [WORD_SEGMENT] = {"", "ASEG CSEG"},
};

static void add_words(struct lexer *lexer, const char *list, size_t value)
{
    while (*list) {
        char word[LONGEST_WORD + 1] = {0};
        size_t length = strcspn(list, " ");
        memcpy(word, list, length);
        map_add(&lexer->words, word, value);
        list += length + (list[length] == ' ');
    }
}

void lexer_init(struct lexer *lexer, bool extended)
{
    *lexer = (struct lexer){.extended = extended, .words = {.ignore_case = true}};
    for (size_t word = WORD_REGISTER; word < WORD_COUNT; word++) {
        add_words(lexer, spellings[word].pasmo, word);
        if (extended)
            add_words(lexer, spellings[word].others, WORD_COUNT + word);
    }
}

void lexer_finish(struct lexer *lexer)
{
    map_finish(&lexer->words);
}

bool is_name_character(char character)
{
    return text_is_letter(character) || text_is_digit(character) ||
           (character && strchr("_?@.$", character));
}

static void lex_word(const struct lexer *lexer, struct token *token)
{
    while (is_name_character(*token->end))
        token->end++;
    token->end += *token->end == '\'' && token_is(token, "AF");
    token->kind = TOKEN_NAME;
    if (token_length(token) > LONGEST_WORD)
        return;
    char word[LONGEST_WORD + 1] = {0};
    memcpy(word, token->start, (size_t)token_length(token));
    size_t found = map_get(&lexer->words, word);
    if (found < WORD_COUNT)
        token->kind = TOKEN_RESERVED;
    if (found == MAP_MISSING && lexer->extended && word[0] == '.') {
        found = map_get(&lexer->words, word + 1);
        if (found % WORD_COUNT <= WORD_MNEMONIC)
            return;
    }
    if (found != MAP_MISSING)
        token->word = (enum word)(found % WORD_COUNT);
}

static bool is_spacer(const struct lexer *lexer, char character)
{
    return character == '$' || (lexer->extended && character == '_');
}

/* Past the digits and spacers that begin here; `at` itself if there is no digit. */
static const char *read_digits(const struct lexer *lexer, const char *at, int radix,
                               uint32_t *value)
{
    uint64_t sum = 0;
    const char *end = at;
    bool has_digit = false;
    for (;; end++) {
        int digit = text_hex_digit(*end);
        if (digit >= 0 && digit < radix) {
            bool overflows = sum > (UINT64_MAX - (unsigned)digit) / (unsigned)radix;
            sum = overflows ? UINT64_MAX : sum * (unsigned)radix + (unsigned)digit;
            has_digit = true;
        } else if (!is_spacer(lexer, *end)) {
            break;
        }
    }
    *value = (uint32_t)sum;
    return has_digit ? end : at;
}

static int radix_of_suffix(char letter)
{
    switch (text_upper(letter)) {
    case 'H':
        return 16;
    case 'D':
        return 10;
    case 'O':
    case 'Q':
        return 8;
    case 'B':
        return 2;
    default:
        return 0;
    }
}

/* 31, 1Fh, 0x1F and their like. */
static void lex_number(const struct lexer *lexer, struct token *token)
{
    const char *first = token->start;
    const char *last = first;
    for (;
         text_is_letter(*token->end) || text_is_digit(*token->end) || is_spacer(lexer, *token->end);
         token->end++) {
        if (*token->end != '$')
            last = token->end;
    }
    const char *mark = first + 1 + strspn(first + 1, "$");
    const char *end = token->end;
    int radix = radix_of_suffix(*last);
    if (*first == '0' && text_upper(*mark) == 'X') {
        radix = 16;
        first = mark + 1;
    } else if (radix) {
        end = last;
    } else if (lexer->extended && *first == '0' && text_upper(*mark) == 'B') {
        radix = 2;
        first = mark + 1;
    }
    /* In 1_B, the underscore marks a temporary label. */
    bool valid = first < end && end[-1] != '_' &&
                 read_digits(lexer, first, radix ? radix : 10, &token->value) == end;
    token->kind = valid ? TOKEN_NUMBER : TOKEN_BAD_NUMBER;
}

/* $1F, #1F, &1F, &H1F, &O37, &X11 and %11. False if the mark is only a sign. */
static bool lex_marked_number(const struct lexer *lexer, struct token *token)
{
    const char *digits = token->start + 1;
    int radix = *token->start == '%' ? 2 : 16;
    if (*token->start == '&') {
        char letter = text_upper(*digits);
        /* &B000 is an address, but five digits can only be z80asm's binary. */
        bool is_binary = letter == 'X' || (letter == 'B' && strspn(digits + 1, "01") > 3);
        radix = is_binary ? 2 : letter == 'O' ? 8 : 16;
        digits += is_binary || letter == 'O' || letter == 'H';
    }
    const char *end = read_digits(lexer, digits, radix, &token->value);
    if (end == digits || text_hex_digit(*digits) < 0 ||
        (lexer->extended && *token->start == '&' && is_name_character(*end)))
        return false;
    token->end = end;
    token->kind = TOKEN_NUMBER;
    return true;
}

static void lex_string(struct token *token)
{
    const char quote = *token->start;
    for (const char *at = token->start + 1; *at; at++) {
        if (quote == '"' ? at[0] == '\\' && at[1] : at[0] == quote && at[1] == quote) {
            at++;
        } else if (*at == quote) {
            token->kind = TOKEN_STRING;
            token->end = at + 1;
            return;
        }
    }
    token->end = strchr(token->start, '\0');
}

static void lex_sign(const struct lexer *lexer, struct token *token)
{
    const char *pairs = lexer->extended ? "<<>><=>=!=&&||##==<>" : "<<>><=>=!=&&||##";
    for (; *pairs; pairs += 2) {
        if (pairs[0] == token->start[0] && pairs[1] == token->start[1]) {
            token->end++;
            break;
        }
    }
    if (token_length(token) == 2 || strchr("+-*/%&|^~!=<>()[],:?$", *token->start))
        token->kind = TOKEN_SIGN;
}

struct token lex(const struct lexer *lexer, const char *text)
{
    text += strspn(text, " \t\f\v\r");
    struct token token = {.kind = TOKEN_BAD, .start = text, .end = text + 1};
    if (*text == '\0' || *text == ';' || (lexer->extended && text[0] == '/' && text[1] == '/'))
        return (struct token){.kind = TOKEN_END, .start = text, .end = text};
    if (text_is_digit(*text))
        lex_number(lexer, &token);
    else if (*text == '"' || *text == '\'')
        lex_string(&token);
    else if (*text != '$' && is_name_character(*text) &&
             (*text != '?' || is_name_character(text[1])))
        lex_word(lexer, &token);
    else if (!strchr("$#&%", *text) || !lex_marked_number(lexer, &token))
        lex_sign(lexer, &token);
    return token;
}

int token_length(const struct token *token)
{
    return (int)(token->end - token->start);
}

bool token_is(const struct token *token, const char *spelling)
{
    const char *at = token->start + (token->word != WORD_NONE && *token->start == '.');
    for (; at < token->end && text_upper(*at) == *spelling; at++)
        spelling++;
    return at == token->end && *spelling == '\0';
}

bool token_is_word(const struct token *token)
{
    return token->kind == TOKEN_NAME || token->kind == TOKEN_RESERVED;
}

void token_append_name(const struct lexer *lexer, const struct token *token, struct strbuf *name)
{
    const size_t start = name->length;
    for (const char *at = token->start; at < token->end; at++) {
        /* pasmo also drops all that lies between the first character and a dollar sign. */
        if (*at == '$' && !lexer->extended && name->length > start) {
            name->length = start + 1;
            name->data[name->length] = '\0';
        } else if (*at != '$') {
            strbuf_append_char(name, *at);
        }
    }
}

/* `*at` is just past the backslash, and is moved past the escape. */
static char read_escape(const char **at)
{
    static const char letters[] = "nrta";
    const char first = *(*at)++;
    unsigned value = 0;
    if (text_upper(first) == 'X') {
        for (int i = 0; i < 2 && text_hex_digit(**at) >= 0; i++)
            value = value * 16 + (unsigned)text_hex_digit(*(*at)++);
    } else if (first >= '0' && first <= '7') {
        value = (unsigned)(first - '0');
        for (int i = 0; i < 2 && **at >= '0' && **at <= '7'; i++)
            value = value * 8 + (unsigned)(*(*at)++ - '0');
    } else {
        const char *letter = strchr(letters, first);
        value = (unsigned char)(letter ? "\n\r\t\a"[letter - letters] : first);
    }
    return (char)value;
}

void token_append_string(const struct token *token, bool has_escapes, struct strbuf *bytes)
{
    for (const char *at = token->start + 1; at < token->end - 1;) {
        char character = *at++;
        if (character == '\\' && has_escapes)
            character = read_escape(&at);
        else if (character == *token->start)
            at++;
        strbuf_append_char(bytes, character);
    }
}
