/* Steps through a statement's tokens, and tells its label from its verb. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <stdio.h>
#include <string.h>

void asm_seek(struct assembler *as, const char *text)
{
    as->token = lex(&as->lexer, text);
}

void asm_advance(struct assembler *as)
{
    asm_seek(as, as->token.end);
}

bool asm_accept(struct assembler *as, const char *spelling)
{
    if (!token_is(&as->token, spelling))
        return false;
    asm_advance(as);
    return true;
}

bool asm_expect(struct assembler *as, const char *spelling)
{
    if (asm_accept(as, spelling))
        return true;
    char quoted[8];
    snprintf(quoted, sizeof quoted, "\"%s\"", spelling);
    return asm_fail_expected(as, quoted);
}

bool asm_expect_end(struct assembler *as)
{
    return as->token.kind == TOKEN_END || asm_fail_expected(as, "the end of the line");
}

/* Other assemblers let a label be called END or SUB. */
bool asm_can_name(const struct assembler *as, const struct token *token)
{
    return token->kind == TOKEN_NAME || (as->extended && token->kind == TOKEN_RESERVED &&
                                         token->word >= WORD_MNEMONIC && token->word < WORD_ELSE);
}

bool asm_expect_name(struct assembler *as, struct token *name)
{
    *name = as->token;
    if (!asm_can_name(as, name))
        return asm_fail_expected(as, "a name");
    asm_advance(as);
    return true;
}

const char *asm_name(struct assembler *as, const struct token *token)
{
    strbuf_clear(&as->names.name);
    token_append_name(&as->lexer, token, &as->names.name);
    return strbuf_text(&as->names.name);
}

static const struct macro *find_macro(struct assembler *as, const struct token *token)
{
    if (token->kind != TOKEN_NAME || as->pass.macro_count == 0)
        return NULL;
    size_t index = map_get(&as->pass.macro_names, asm_name(as, token));
    return index == MAP_MISSING ? NULL : as->pass.macros[index];
}

/* M80 knows no case. A word that can be nothing else may be a macro in another. */
static const struct macro *find_macro_in_any_case(struct assembler *as, const struct token *token)
{
    if (!as->extended || token->kind != TOKEN_NAME || token->word != WORD_NONE)
        return NULL;
    size_t index = map_get(&as->pass.macros_in_any_case, asm_name(as, token));
    return index == MAP_MISSING ? NULL : as->pass.macros[index];
}

static bool gives_value(const struct token *token)
{
    return token_is(token, "=") ||
           (token->kind == TOKEN_RESERVED && (token->word == WORD_EQU || token->word == WORD_DEFL));
}

/* Whether one of the other assemblers' directives, such as BLOCK or .end, is a label here. */
static bool directive_is_label(struct assembler *as, const struct token *word,
                               const struct token *next, bool is_indented)
{
    if (next->kind == TOKEN_RESERVED && (next->word == WORD_MACRO || next->word == WORD_DB ||
                                         next->word == WORD_DW || next->word == WORD_DS))
        return true;
    if (is_indented || word->word == WORD_DEFINE)
        return false;
    if (next->kind == TOKEN_END)
        return (word->word < WORD_IF && word->word != WORD_LISTING && !token_is(word, "8080")) ||
               map_get(&as->operands, asm_name(as, word)) != MAP_MISSING;
    if (next->word < WORD_MNEMONIC || next->word == WORD_END)
        return find_macro(as, next) != NULL;
    enum token_kind third = lex(&as->lexer, next->end).kind;
    return next->kind == TOKEN_RESERVED || (third != TOKEN_END && third != TOKEN_SIGN) ||
           (word->word >= WORD_PAGE && word->word <= WORD_OUTPUT && next->word <= WORD_ALIGN);
}

static bool is_label(struct assembler *as, const struct token *first, const struct token *next,
                     bool is_indented)
{
    if (token_is(next, ":"))
        return asm_can_name(as, first) || (as->extended && first->kind == TOKEN_NUMBER);
    if (find_macro(as, first))
        return next->word == WORD_MACRO;
    if (!asm_can_name(as, first))
        return false;
    if (first->word == WORD_NONE)
        return !is_indented || next->word >= WORD_MNEMONIC || gives_value(next) ||
               !find_macro_in_any_case(as, first);
    return gives_value(next) ||
           (first->kind == TOKEN_NAME && directive_is_label(as, first, next, is_indented));
}

struct head asm_read_head(struct assembler *as, const char *text, bool is_indented)
{
    struct head head = {.verb = lex(&as->lexer, text)};
    struct token next = lex(&as->lexer, head.verb.end);
    if (is_label(as, &head.verb, &next, is_indented)) {
        head.label = head.verb;
        head.has_colon = token_is(&next, ":");
        /* M80 marks a public label with two. */
        head.verb =
            head.has_colon ? lex(&as->lexer, next.end + (as->extended && *next.end == ':')) : next;
    }
    head.macro = find_macro(as, &head.verb);
    if (!head.macro)
        head.macro = find_macro_in_any_case(as, &head.verb);
    return head;
}

char *asm_read_file_name(const char **text)
{
    const char *start = text_skip_spaces(*text);
    const char *end = start + strcspn(start, " \t;");
    *text = end;
    if (*start == '"' || *start == '\'' || *start == '<') {
        end = strchr(start + 1, *start == '<' ? '>' : *start);
        *text = end ? end + 1 : start;
        start++;
    }
    if (!end || end == start)
        return NULL;
    char *name = must_strndup(start, (size_t)(end - start));
    /* Sources from DOS write backslashes. */
    for (char *slash; (slash = strchr(name, '\\'));)
        *slash = '/';
    return name;
}
