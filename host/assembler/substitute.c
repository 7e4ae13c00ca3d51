/* Puts a macro's arguments and DEFINEs into a line, and pastes names together. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

enum {
    DEEPEST_DEFINE = 20
};

static void append_span(struct strbuf *out, const char *start, const char *end)
{
    strbuf_append_bytes(out, start, (size_t)(end - start));
}

/* Makes `out` the text, and frees the old one. */
static bool replace(struct assembler *as, struct strbuf *text, struct strbuf *out)
{
    strbuf_append(out, "");
    strbuf_finish(text);
    *text = *out;
    return asm_spend(as, text->length);
}

/* What the frame gives for the word; NULL if that is no parameter. */
static const char *argument_for(struct assembler *as, const struct frame *frame,
                                const struct token *word)
{
    if (!token_is_word(word) || !asm_spend(as, frame->parameters.count))
        return NULL;
    const char *name = asm_name(as, word);
    for (size_t i = 0; i < frame->parameters.count; i++) {
        if (strcmp(frame->parameters.items[i], name) == 0)
            return i < frame->arguments.count ? frame->arguments.items[i] : "";
    }
    return NULL;
}

/* The run of name characters here, as one token. */
static struct token word_at(const char *text)
{
    struct token word = {.kind = TOKEN_NAME, .start = text, .end = text};
    while (is_name_character(*word.end))
        word.end++;
    return word;
}

/* M80 puts an argument for &name in a string. */
static void append_string(struct assembler *as, const struct frame *frame,
                          const struct token *string, struct strbuf *out)
{
    for (const char *at = string->start; at < string->end;) {
        struct token word = word_at(*at == '&' ? at + 1 : string->end);
        const char *argument = *at == '&' ? argument_for(as, frame, &word) : NULL;
        if (argument && asm_spend(as, strlen(argument))) {
            strbuf_append(out, argument);
            at = word.end + (*word.end == '&');
        } else {
            strbuf_append_char(out, *at++);
        }
    }
}

static bool is_symbol(struct assembler *as, const char *text)
{
    struct token name = lex(&as->lexer, text);
    return name.kind == TOKEN_NAME && *name.end == '\0' && asm_look_up(as, &name, false);
}

/* Whether `text` can be the left side of an AND. */
static bool is_value(struct assembler *as, const char *text)
{
    struct token token = lex(&as->lexer, text);
    return (token.kind != TOKEN_END && (!token_is_word(&token) || *token.end)) ||
           is_symbol(as, text);
}

/*
 * To M80, an & that touches a parameter joins two names, and to the others it is AND. It joins in
 * a line's first word, and where it makes a known name or has no value to its left.
 */
static bool paste_ampersands(struct assembler *as, const struct frame *frame, bool is_first,
                             struct token *token, struct strbuf *out)
{
    struct strbuf joined = {0};
    struct token word = *token;
    bool has_parameter = false;
    bool follows_value = false;
    for (;; word = word_at(word.end + 1)) {
        const char *argument = argument_for(as, frame, &word);
        has_parameter |= argument != NULL;
        if (argument)
            strbuf_append(&joined, argument);
        else
            append_span(&joined, word.start, word.end);
        if (word.start == token->start)
            follows_value = is_value(as, strbuf_text(&joined));
        if (word.end[0] != '&' || word.end[1] == '&' || !asm_spend(as, joined.length))
            break;
    }
    bool ends_in_word = word.end > word.start || strchr(",:)", *word.end);
    bool pastes = has_parameter && (is_first || !follows_value ||
                                    (ends_in_word && is_symbol(as, strbuf_text(&joined))));
    if (pastes) {
        strbuf_append(out, strbuf_text(&joined));
        token->end = word.end;
    }
    strbuf_finish(&joined);
    return pastes;
}

static bool keeps_rest(const struct assembler *as, const struct token *token)
{
    return token->kind == TOKEN_RESERVED &&
           (token->word == WORD_ERROR || token->word == WORD_WARNING ||
            (token->word == WORD_INCBIN && !as->extended));
}

/* sjasmplus would put an argument into a part of a name, between underscores. */
static void check_parts(struct assembler *as, const struct frame *frame, const struct token *name)
{
    for (struct token part = *name; part.start < name->end; part.start = part.end + 1) {
        const char *underscore = memchr(part.start, '_', (size_t)(name->end - part.start));
        part.end = underscore ? underscore : name->end;
        if (part.end > part.start && argument_for(as, frame, &part))
            asm_warn(as,
                     "%.*s was left as it is, but sjasmplus would put an argument into it; join "
                     "the parts with &, or rename the parameter",
                     token_length(name), name->start);
        if (!underscore)
            break;
    }
}

static bool ends_value(const struct token *token)
{
    return token->kind == TOKEN_NUMBER || token->kind == TOKEN_STRING || token_is(token, ")") ||
           token_is(token, "$") || (token->kind == TOKEN_NAME && token->word == WORD_NONE);
}

/* M80 lets a needless & go before a parameter or a LOCAL name, as in "DW &size". */
static bool is_idle_ampersand(struct assembler *as, const struct frame *frame,
                              const struct token *token)
{
    if (!as->extended || *token->start != '&')
        return false;
    struct token word = word_at(token->start + 1);
    return word.end > word.start && (token->kind == TOKEN_SIGN || argument_for(as, frame, &word));
}

static bool put_arguments(struct assembler *as, const struct frame *frame, struct strbuf *text)
{
    struct strbuf out = {0};
    const char *at = text->data;
    bool follows_value = false;
    for (struct token token; (token = lex(&as->lexer, at)).kind != TOKEN_END; at = token.end) {
        bool is_first = at == text->data;
        append_span(&out, at, token.start);
        if (!follows_value && is_idle_ampersand(as, frame, &token))
            token = lex(&as->lexer, token.start + 1);
        follows_value = !is_first && (ends_value(&token) || argument_for(as, frame, &token));
        if (as->extended && token_is_word(&token) && token.end[0] == '&' && token.end[1] != '&' &&
            paste_ampersands(as, frame, is_first, &token, &out))
            continue;
        const char *argument = argument_for(as, frame, &token);
        if (!argument && token.kind == TOKEN_NAME && frame->macro && frame->macro->is_sjasmplus)
            check_parts(as, frame, &token);
        if (keeps_rest(as, &token) && !argument)
            token.end = strchr(token.end, '\0');
        if (argument && !asm_spend(as, strlen(argument)))
            break;
        /* The spaces keep an argument from running into its neighbours. */
        if (argument)
            strbuf_printf(&out, " %s ", argument);
        else if (as->extended && token.kind == TOKEN_STRING)
            append_string(as, frame, &token, &out);
        else
            append_span(&out, token.start, token.end);
    }
    return replace(as, text, &out);
}

/* As pasmo spells each side of ##. */
static void append_piece(const struct lexer *lexer, const struct token *token, struct strbuf *out)
{
    if (token->kind == TOKEN_NUMBER) {
        strbuf_printf(out, "%04X", (unsigned)(uint16_t)token->value);
    } else if (token->kind == TOKEN_STRING) {
        token_append_string(token, *token->start == '"', out);
    } else if (token->kind == TOKEN_NAME) {
        token_append_name(lexer, token, out);
    } else {
        for (const char *at = token->start; at < token->end; at++)
            strbuf_append_char(out, text_upper(*at));
    }
}

static bool paste_hashes(struct assembler *as, struct strbuf *text)
{
    if (!strstr(text->data, "##"))
        return true;
    struct strbuf out = {0};
    const char *at = text->data;
    for (struct token token; (token = lex(&as->lexer, at)).kind != TOKEN_END; at = token.end) {
        struct token next = lex(&as->lexer, token.end);
        if (!token_is(&next, "##") || !token_is_word(&token)) {
            append_span(&out, at, token.end);
            continue;
        }
        append_span(&out, at, token.start);
        const size_t start = out.length;
        append_piece(&as->lexer, &token, &out);
        for (; token_is(&next, "##"); next = lex(&as->lexer, token.end)) {
            token = lex(&as->lexer, next.end);
            append_piece(&as->lexer, &token, &out);
        }
        /* To pasmo the result is never a reserved word, and a dollar sign sees to that. */
        strbuf_append_char(&out, ' ');
        if (!as->extended) {
            memmove(out.data + start + 2, out.data + start + 1, out.length - start - 2);
            out.data[start + 1] = '$';
            strbuf_append_char(&out, ' ');
        }
    }
    return replace(as, text, &out);
}

/* From the macro inwards. The arguments of a macro that called it are out of sight. */
static bool put_frames(struct assembler *as, const struct frame *frame, struct strbuf *text)
{
    if (!frame->outer)
        return true;
    as->pass.work++;
    return (frame->macro || put_frames(as, frame->outer, text)) &&
           (frame->parameters.count == 0 || put_arguments(as, frame, text)) &&
           (!frame->macro || as->extended || paste_hashes(as, text));
}

static bool asks_for_name(const struct token *token)
{
    return token->word == WORD_DEFINE || token->word == WORD_UNDEFINE || token_is(token, "IFDEF") ||
           token_is(token, "IFNDEF") || token_is(token, "DEFINED");
}

static bool put_defines(struct assembler *as, struct strbuf *text, bool *changed)
{
    struct strbuf out = {0};
    const char *at = text->data;
    bool wants_name = false;
    *changed = false;
    for (struct token token; (token = lex(&as->lexer, at)).kind != TOKEN_END; at = token.end) {
        size_t index = token_is_word(&token) && !wants_name
                           ? map_get(&as->pass.define_names, asm_name(as, &token))
                           : MAP_MISSING;
        wants_name = asks_for_name(&token) || (wants_name && token_is(&token, "("));
        if (index == MAP_MISSING) {
            append_span(&out, at, token.end);
        } else if (asm_spend(as, strlen(as->pass.defines[index]))) {
            strbuf_printf(&out, " %s ", as->pass.defines[index]);
            *changed = true;
        }
    }
    return replace(as, text, &out);
}

bool asm_substitute(struct assembler *as, struct strbuf *text)
{
    strbuf_clear(text);
    strbuf_append(text, as->line->text);
    if (!put_frames(as, as->frame, text) ||
        (as->extended && as->frame->outer && !paste_hashes(as, text)))
        return false;
    bool changed = as->pass.define_count > 0;
    for (unsigned depth = 0; changed; depth++) {
        if (depth == DEEPEST_DEFINE)
            return asm_fail(as, "a DEFINE in this line leads back to itself");
        if (!put_defines(as, text, &changed))
            return false;
    }
    return true;
}
