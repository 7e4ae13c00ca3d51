/* What decides which lines are assembled, and how often: IF, MACRO, REPT and IRP. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

enum {
    DEEPEST = 1000,
    LINE_WORK = 16,
};

static bool opens_body(enum word word)
{
    return word == WORD_MACRO || word == WORD_REPT || word == WORD_IRP || word == WORD_IRPC;
}

/* Moves past the ENDM of the body that begins at the frame's next line. */
static bool pass_body(struct assembler *as)
{
    struct frame *frame = as->frame;
    const size_t first = frame->next;
    for (size_t depth = 1; frame->next < frame->end;) {
        enum word word = as->lines[frame->next++].word;
        depth += opens_body(word);
        if (word == WORD_ENDM && --depth == 0)
            return asm_spend(as, frame->next - first);
    }
    return asm_fail(as, "this block has no ENDM");
}

/* Moves to the line that ends the present branch: ELSE, ELSEIF, ENDIF, or the frame's ENDM. */
static bool pass_branch(struct assembler *as)
{
    struct frame *frame = as->frame;
    for (size_t depth = 0; frame->next < frame->end;) {
        enum word word = as->lines[frame->next].word;
        if (word == WORD_ENDM ||
            (depth == 0 && (word == WORD_ELSE || word == WORD_ELSEIF || word == WORD_ENDIF)))
            return true;
        frame->next++;
        depth += word == WORD_IF;
        depth -= word == WORD_ENDIF;
        if (!asm_spend(as, 1) || (opens_body(word) && !pass_body(as)))
            return false;
    }
    return asm_fail(as, "this has no ENDIF");
}

/* One argument: up to a comma, or in M80's angle brackets. */
static bool read_argument(struct assembler *as, struct arena *arena, const char **argument)
{
    const char *start = as->token.start;
    const char *end = start;
    if (as->extended && *start == '<') {
        size_t depth = 0;
        do {
            depth += *end == '<';
            depth -= *end == '>';
            /* By token, so that the quote of AF' opens no string. */
            bool is_token = text_is_letter(*end) || *end == '"' || *end == '\'';
            end = is_token ? lex(&as->lexer, end).end : end + 1;
        } while (depth > 0 && *end);
        *argument = text_trim(arena_strndup(arena, start + 1, (size_t)(end - start) - 1 - !depth));
        asm_seek(as, end);
        return depth == 0 || asm_fail(as, "an argument that begins with < must end with >");
    }
    if (as->extended && asm_accept(as, "%")) {
        uint16_t number = 0;
        bool ok = asm_read_count(as, &number);
        *argument = arena_format(arena, "%u", (unsigned)number);
        return ok;
    }
    for (; as->token.kind != TOKEN_END && !token_is(&as->token, ","); asm_advance(as))
        end = as->token.end;
    *argument = arena_strndup(arena, start, (size_t)(end - start));
    return true;
}

/* The list is to be freed, even after a failure. */
static bool read_arguments(struct assembler *as, struct arena *arena, struct texts *list)
{
    while (as->token.kind != TOKEN_END) {
        const char *argument = NULL;
        if (!read_argument(as, arena, &argument) || !asm_spend(as, LINE_WORK) ||
            (as->token.kind != TOKEN_END && !asm_expect(as, ",")))
            return false;
        *ARRAY_PUSH(list->items, list->count) = argument;
    }
    return true;
}

/* IFB and IFNB ask whether an argument is blank, and IFIDN and IFDIF whether two are the same. */
static bool compare_arguments(struct assembler *as, bool has_two, bool *holds)
{
    const char *texts[2] = {"", ""};
    if (!read_argument(as, &as->pass.arena, &texts[0]) ||
        (has_two && !(asm_expect(as, ",") && read_argument(as, &as->pass.arena, &texts[1]))))
        return false;
    *holds = strcmp(texts[0], texts[1]) == 0;
    return true;
}

static bool read_test(struct assembler *as, const struct token *verb, bool *holds)
{
    static const char *const opposites[] = {"IFE", "IFF", "IFN", "IFNDEF", "IFNB", "IFDIF", "IF2"};
    bool ok = true;
    if (token_is(verb, "IFDEF") || token_is(verb, "IFNDEF")) {
        struct token name;
        ok = asm_expect_name(as, &name);
        *holds = ok && (asm_is_defined(as, &name) ||
                        map_get(&as->pass.macro_names, asm_name(as, &name)) != MAP_MISSING);
    } else if (token_is(verb, "IFB") || token_is(verb, "IFNB")) {
        ok = compare_arguments(as, false, holds);
    } else if (token_is(verb, "IFIDN") || token_is(verb, "IFDIF")) {
        ok = compare_arguments(as, true, holds);
    } else if (token_is(verb, "IF1") || token_is(verb, "IF2")) {
        *holds = true; /* each of our passes starts afresh, as M80's first does */
    } else {
        ok = asm_read_condition(as, holds);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(opposites); i++)
        *holds ^= token_is(verb, opposites[i]);
    return ok && asm_expect_end(as);
}

static bool run_branch(struct assembler *as, const struct token *verb)
{
    struct frame *frame = as->frame;
    if (verb->word == WORD_IF) {
        if (frame->open_ifs++ == 0)
            frame->first_if = as->line;
        frame->seeks_branch = true;
    }
    if (frame->open_ifs == 0)
        return asm_fail(as, "there is no IF that this belongs to");
    bool holds = frame->seeks_branch;
    if (verb->word == WORD_ENDIF) {
        frame->open_ifs--;
        frame->seeks_branch = false;
        return true;
    }
    if (verb->word == WORD_ELSE) {
        asm_pass_over_rest(as, "ELSE");
        if (as->token.kind != TOKEN_END)
            return asm_fail(as, "nothing may follow ELSE; for another condition, write ELSEIF");
    }
    if (holds && verb->word != WORD_ELSE && !read_test(as, verb, &holds))
        return false;
    if (holds) {
        frame->seeks_branch = false;
        return true;
    }
    if (!pass_branch(as))
        return false;
    if (verb->word == WORD_ELSE && as->lines[frame->next].word == WORD_ELSE)
        asm_warn(as, "this IF has a further ELSE, whose lines were left out, though z80asm would "
                     "assemble them; give each IF one ELSE");
    return true;
}

bool asm_run_frame(struct assembler *as, struct frame *frame)
{
    frame->outer = as->frame;
    frame->depth = frame->outer ? frame->outer->depth + 1 : 0;
    if (frame->depth > DEEPEST)
        return asm_fail(as,
                        "macros are nested more than %d deep; look for one that calls itself "
                        "without end",
                        DEEPEST);
    as->frame = frame;
    struct strbuf text = {0};
    bool ok = true;
    while (ok && frame->next < frame->end && !frame->has_exited && !as->pass.has_ended) {
        as->line = &as->lines[frame->next++];
        ok = asm_spend(as, LINE_WORK + strlen(as->line->text)) && asm_substitute(as, &text) &&
             asm_run_statement(as, text.data);
    }
    strbuf_finish(&text);
    as->frame = frame->outer;
    if (frame->opener)
        as->line = frame->opener;
    return ok;
}

/* Ends the frame's scope, and any PROC that was left open within it. */
static void end_scopes(struct assembler *as, const struct frame *frame)
{
    struct names *names = &as->names;
    while (names->scope_count > 0 && names->scopes[names->scope_count - 1].number >= frame->scope)
        asm_end_scope(as);
}

static bool read_parameter(struct assembler *as, struct texts *parameters)
{
    /* Other assemblers let a parameter be called A or B. */
    if (!token_is_word(&as->token) || (!as->extended && as->token.kind != TOKEN_NAME))
        return asm_fail_expected(as, "the name of a parameter");
    *ARRAY_PUSH(parameters->items, parameters->count) =
        arena_strdup(&as->pass.arena, asm_name(as, &as->token));
    asm_advance(as);
    return true;
}

static bool define_macro(struct assembler *as, const struct head *head)
{
    struct pass *pass = &as->pass;
    struct token name = head->label;
    bool is_sjasmplus = false;
    if (name.kind == TOKEN_END) {
        if (!asm_expect_name(as, &name))
            return false;
        is_sjasmplus = !asm_accept(as, ",");
        if (is_sjasmplus && !as->extended && as->token.kind != TOKEN_END)
            return false;
    }
    if (name.kind != TOKEN_NAME)
        return asm_fail(as, "a macro cannot have the name of an instruction or a directive");
    struct texts parameters = {0};
    bool ok = true;
    for (bool more = as->token.kind != TOKEN_END; ok && more; more = asm_accept(as, ","))
        ok = read_parameter(as, &parameters);
    struct macro *macro = arena_alloc(&pass->arena, 1, sizeof *macro);
    macro->name = arena_strdup(&pass->arena, asm_name(as, &name));
    macro->parameters.count = parameters.count;
    macro->parameters.items =
        arena_copy(&pass->arena, (const void *)parameters.items, parameters.count, sizeof(char *));
    free((void *)parameters.items);
    macro->is_sjasmplus = is_sjasmplus;
    macro->first = as->frame->next;
    if (!ok || !asm_expect_end(as) || !pass_body(as))
        return false;
    macro->end = as->frame->next;
    map_set(&pass->macro_names, macro->name, pass->macro_count);
    map_set(&pass->macros_in_any_case, macro->name, pass->macro_count);
    *ARRAY_PUSH(pass->macros, pass->macro_count) = macro;
    return asm_spend(as, sizeof *macro);
}

static bool call_macro(struct assembler *as, const struct macro *macro)
{
    struct arena arena = {0};
    struct texts arguments = {0};
    bool ok = read_arguments(as, &arena, &arguments);
    struct frame frame = {
        .macro = macro,
        .opener = as->line,
        .parameters = macro->parameters,
        .arguments = arguments,
        .next = macro->first,
        .end = macro->end,
        .scope = asm_begin_scope(as, false),
    };
    ok = ok && asm_run_frame(as, &frame);
    end_scopes(as, &frame);
    free((void *)arguments.items);
    arena_finish(&arena);
    return ok;
}

struct loop {
    size_t count;
    struct token counter; /* of REPT; TOKEN_END if it has none */
    uint16_t value, step;
    struct texts parameters, arguments; /* of IRP */
    struct arena arena;
};

static bool read_rept(struct assembler *as, struct loop *loop)
{
    uint16_t count = 0;
    loop->step = 1;
    bool ok = asm_read_count(as, &count) &&
              (!asm_accept(as, ",") || asm_expect_name(as, &loop->counter)) &&
              (!asm_accept(as, ",") || asm_read_count(as, &loop->value)) &&
              (!asm_accept(as, ",") || asm_read_count(as, &loop->step));
    loop->count = count;
    return ok && asm_expect_end(as);
}

static bool read_irp(struct assembler *as, enum word word, struct loop *loop)
{
    struct texts *list = &loop->arguments;
    if (!read_parameter(as, &loop->parameters) || !asm_expect(as, ","))
        return false;
    bool is_enclosed = as->extended && *as->token.start == '<';
    if (!read_arguments(as, &loop->arena, list))
        return false;
    if (word == WORD_IRPC && list->count > 1)
        return asm_fail(as, "IRPC takes one text; put it between < and > if it has commas");
    if (list->count == 1 && (word == WORD_IRPC || is_enclosed)) {
        const char *text = list->items[--list->count];
        asm_seek(as, word == WORD_IRP ? text : "");
        for (; word == WORD_IRPC && *text; text++)
            *ARRAY_PUSH(list->items, list->count) = arena_strndup(&loop->arena, text, 1);
        if (!read_arguments(as, &loop->arena, list))
            return false;
    }
    loop->count = list->count;
    return true;
}

/* pasmo has one scope for the whole loop, and the others one for each round. */
static bool run_rounds(struct assembler *as, struct loop *loop)
{
    const size_t first = as->frame->next;
    if (!pass_body(as))
        return false;
    struct frame frame = {.scope = asm_begin_scope(as, false)};
    bool ok = true;
    for (size_t i = 0; ok && i < loop->count && !frame.has_exited && !as->pass.has_ended; i++) {
        if (as->extended) {
            end_scopes(as, &frame);
            frame.scope = asm_begin_scope(as, false);
        }
        frame = (struct frame){.opener = as->line,
                               .parameters = loop->parameters,
                               .next = first,
                               .end = as->frame->next,
                               .scope = frame.scope};
        if (loop->arguments.items)
            frame.arguments = (struct texts){loop->arguments.items + i, 1};
        struct value value = asm_plain_value((uint16_t)(loop->value + i * loop->step));
        ok = (loop->counter.kind == TOKEN_END ||
              (asm_declare_local(as, &loop->counter) &&
               asm_define(as, &loop->counter, SYMBOL_VARIABLE, &value))) &&
             asm_run_frame(as, &frame);
    }
    end_scopes(as, &frame);
    return ok;
}

static bool run_loop(struct assembler *as, enum word word)
{
    struct loop loop = {0};
    bool ok = (word == WORD_REPT ? read_rept(as, &loop) : read_irp(as, word, &loop)) &&
              run_rounds(as, &loop);
    free((void *)loop.parameters.items);
    free((void *)loop.arguments.items);
    arena_finish(&loop.arena);
    return ok;
}

static bool shift_arguments(struct assembler *as)
{
    struct frame *frame = as->frame;
    while (frame && !frame->macro)
        frame = frame->outer;
    if (!frame)
        return asm_fail(as, ".SHIFT belongs inside a macro");
    if (frame->arguments.count > 0)
        frame->arguments = (struct texts){frame->arguments.items + 1, frame->arguments.count - 1};
    return asm_expect_end(as);
}

bool asm_run_block(struct assembler *as, const struct head *head)
{
    const enum word word = head->verb.word;
    if (word == WORD_MACRO && !head->macro)
        return define_macro(as, head);
    if (!asm_define_label(as, head))
        return false;
    if (head->macro)
        return call_macro(as, head->macro);
    if (opens_body(word))
        return run_loop(as, word);
    if (word == WORD_SHIFT)
        return shift_arguments(as);
    if (word != WORD_ENDM && word != WORD_EXITM)
        return run_branch(as, &head->verb);
    if (!as->frame->outer)
        return asm_fail(as, "there is no MACRO, REPT or IRP that this belongs to");
    as->frame->has_exited = word == WORD_EXITM;
    return true;
}
