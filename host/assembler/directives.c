/* Runs one statement, and the directives that neither give bytes nor make blocks. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

enum {
    LONGEST_MODULE = 256
};

static bool assign(struct assembler *as, const struct token *name, enum symbol_kind kind)
{
    struct value value;
    if (!asm_evaluate(as, &value))
        return false;
    asm_check_value(as, &value, UINT16_MAX);
    return asm_define(as, name, kind, &value);
}

static bool run_assignment(struct assembler *as, const struct head *head, enum symbol_kind kind)
{
    struct token name = head->label;
    if (name.kind == TOKEN_NUMBER)
        return asm_fail(as, "a name must begin with a letter");
    if (name.kind != TOKEN_END)
        return assign(as, &name, kind);
    if (*head->verb.start != '.')
        return asm_fail(as, "the name that gets this value must stand before it, on the same line");
    return asm_expect_name(as, &name) && asm_expect(as, ",") && assign(as, &name, kind);
}

static bool run_defc(struct assembler *as)
{
    do {
        struct token name;
        if (!asm_expect_name(as, &name) || !asm_expect(as, "=") ||
            !assign(as, &name, SYMBOL_CONSTANT))
            return false;
    } while (asm_accept(as, ","));
    return true;
}

static void skip_rest(struct assembler *as)
{
    asm_seek(as, "");
}

static bool run_define(struct assembler *as, enum word word)
{
    struct pass *pass = &as->pass;
    struct token name;
    if (!asm_expect_name(as, &name))
        return false;
    if (word == WORD_UNDEFINE) {
        map_set(&pass->define_names, asm_name(as, &name), MAP_MISSING);
        return true;
    }
    if (*name.end == '(')
        return asm_fail(as, "DEFINE takes no parameters; write a MACRO");
    const char *start = as->token.start;
    while (as->token.kind != TOKEN_END)
        asm_advance(as);
    size_t length = (size_t)(as->token.start - start);
    map_set(&pass->define_names, asm_name(as, &name), pass->define_count);
    /* z88dk makes a bare name 1. */
    *ARRAY_PUSH(pass->defines, pass->define_count) =
        length ? arena_strndup(&pass->arena, start, length) : "1";
    return true;
}

static bool run_org(struct assembler *as, const struct head *head)
{
    uint16_t address = 0;
    if (as->pass.in_phase)
        return asm_fail(as, "assemblers differ on an ORG within PHASE or DISP; end that first");
    if (!asm_read_count(as, &address))
        return false;
    asm_pass_over_rest(as, "ORG");
    as->pass.address = as->pass.here = address;
    return asm_define_label(as, head);
}

static bool run_phase(struct assembler *as, bool begins)
{
    uint16_t address = (uint16_t)as->pass.address;
    if (!begins && !as->pass.in_phase)
        return asm_fail(as, "there is no PHASE or DISP for this to end");
    if (begins && !asm_read_count(as, &address))
        return false;
    as->pass.in_phase = begins;
    as->pass.displacement = (uint16_t)(address - as->pass.address);
    return true;
}

static bool run_segment(struct assembler *as, bool is_cseg)
{
    if (is_cseg != as->pass.in_cseg && as->pass.end > 0)
        return asm_fail(as, "only a linker can place both ASEG and CSEG; use one of them, and ORG");
    if (is_cseg)
        asm_warn_once(as, "there is no linker to move CSEG, so its code stands at its ORG, or at "
                          "0000; write ASEG and an ORG to say where it belongs");
    as->pass.in_cseg = is_cseg;
    return true;
}

static bool run_module(struct assembler *as, bool begins)
{
    struct strbuf *module = &as->names.module;
    struct token name;
    if (begins) {
        if (!asm_expect_name(as, &name))
            return false;
        strbuf_printf(module, "%s.", asm_name(as, &name));
        return module->length <= LONGEST_MODULE ||
               asm_fail(as,
                        "the names of the open modules may have %d characters in all; end each "
                        "with ENDMODULE",
                        LONGEST_MODULE);
    }
    if (module->length == 0)
        return asm_fail(as, "there is no MODULE for this to end");
    do
        module->data[--module->length] = '\0';
    while (module->length > 0 && module->data[module->length - 1] != '.');
    return true;
}

static bool run_local(struct assembler *as)
{
    do {
        struct token name;
        if (!asm_expect_name(as, &name) || !asm_declare_local(as, &name))
            return false;
    } while (asm_accept(as, ","));
    return true;
}

static bool run_proc(struct assembler *as, bool begins)
{
    const struct names *names = &as->names;
    if (begins)
        asm_begin_scope(as, true);
    else if (names->scope_count > 0 && names->scopes[names->scope_count - 1].is_proc)
        asm_end_scope(as);
    else
        return asm_fail(as, "there is no PROC for this to end");
    return true;
}

static bool run_end(struct assembler *as)
{
    const struct line *last = &as->lines[as->line_count - 1];
    if (as->line->place.path != last->place.path && last->word != WORD_END)
        asm_warn(as, "this END stops the whole program, though z80asm would go on after the "
                     "included file; move it to the end of the main source");
    as->pass.has_ended = true;
    as->result->has_entry = as->token.kind != TOKEN_END;
    return !as->result->has_entry || asm_read_value(as, UINT16_MAX, &as->result->entry);
}

static bool run_include(struct assembler *as)
{
    skip_rest(as);
    return as->line->is_loaded ||
           asm_fail(as, "%s",
                    as->line->failure ? as->line->failure
                                      : "write each INCLUDE on a line of its own, with its file");
}

static bool run_assert(struct assembler *as)
{
    bool holds = false;
    if (!asm_read_condition(as, &holds))
        return false;
    if (!holds)
        asm_fail_later(as, "the assertion does not hold");
    if (token_is(&as->token, ","))
        skip_rest(as);
    return true;
}

static bool run_message(struct assembler *as, enum word word)
{
    if (word == WORD_ERROR)
        asm_fail_later(as, "the source stops itself here: %.200s", as->token.start);
    else
        asm_warn(as, "the source gives this warning itself: %.200s", as->token.start);
    skip_rest(as);
    return true;
}

static bool refuse(struct assembler *as, const struct token *verb)
{
    return asm_fail(as,
                    "this assembler does not take %s%.*s; rewrite that part, or build the program "
                    "with its own assembler and load the .bin or .hex",
                    verb->word == WORD_REFUSED ? "" : "this use of ", token_length(verb),
                    verb->start);
}

/* PAGE is M80's new sheet of listing, but under DEVICE it is sjasmplus's bank of memory. */
static bool pass_over(struct assembler *as, const struct token *verb)
{
    bool is_z80 = token_is(&as->token, "Z80") || token_is(&as->token, "\"Z80\"");
    if (verb->word == WORD_REFUSED || (verb->word == WORD_PAGE && as->pass.has_device) ||
        (verb->word == WORD_CPU && !is_z80) ||
        (token_is(verb, "OPT") && strstr(verb->end, "reversepop")))
        return refuse(as, verb);
    if (verb->word != WORD_TITLE && as->token.word == WORD_MNEMONIC)
        return asm_fail(as, "%.*s could be a label or a directive; put a colon after a label",
                        token_length(verb), verb->start);
    as->pass.has_device |= token_is(verb, "DEVICE");
    if (verb->word == WORD_OUTPUT)
        asm_warn_once(as, "this and other lines that choose a machine or an output file were "
                          "passed over; the program starts at its lowest address, or at the one "
                          "after END");
    skip_rest(as);
    return true;
}

static bool run_directive(struct assembler *as, const struct token *verb)
{
    const enum word word = verb->word;
    switch (word) {
    case WORD_MNEMONIC:
        return asm_run_instruction(as, verb);
    case WORD_DB:
    case WORD_DZ:
    case WORD_DC:
    case WORD_DW:
    case WORD_DS:
    case WORD_ALIGN:
    case WORD_INCBIN:
        return asm_run_data(as, word);
    case WORD_DEFC:
        return run_defc(as);
    case WORD_DEFINE:
    case WORD_UNDEFINE:
        return run_define(as, word);
    case WORD_INCLUDE:
        return run_include(as);
    case WORD_END:
        return run_end(as);
    case WORD_ERROR:
    case WORD_WARNING:
        return run_message(as, word);
    case WORD_ASSERT:
        return run_assert(as);
    case WORD_MODULE:
    case WORD_ENDMODULE:
        return run_module(as, word == WORD_MODULE);
    case WORD_PHASE:
    case WORD_DEPHASE:
        return run_phase(as, word == WORD_PHASE);
    case WORD_PROC:
    case WORD_ENDP:
        return run_proc(as, word == WORD_PROC);
    case WORD_LOCAL:
        return run_local(as);
    case WORD_SEGMENT:
        return run_segment(as, token_is(verb, "CSEG"));
    default:
        return pass_over(as, verb);
    }
}

/* In " mov a,b" the first word reads as a label, but it is the one to blame. */
static bool fail_unknown_verb(struct assembler *as, const struct head *head)
{
    bool blames_label = head->label.kind != TOKEN_END && !head->has_colon &&
                        (as->line->is_indented || head->verb.kind != TOKEN_NAME);
    as->token = blames_label ? head->label : head->verb;
    if (as->token.kind == TOKEN_RESERVED)
        return asm_fail(as,
                        "%.*s is the name of a register, a condition or an operator; call a "
                        "label something else",
                        token_length(&as->token), as->token.start);
    if (as->token.kind != TOKEN_NAME)
        return asm_fail_expected(as, "an instruction");
    struct suggestion near = {.wanted = asm_name(as, &as->token)};
    for (size_t i = 0; i < as->pass.macro_count; i++)
        suggest_consider(&near, as->pass.macros[i]->name);
    return asm_fail(
        as, "%.80s is not a Z80 instruction, a directive or a macro defined above%s", near.wanted,
        near.best ? suggest_hint(&near) : "; use Zilog's names, such as LD, IN and OUT");
}

/* "nop:nop" in the first column has two readings, unless nop is used; so has " a_macro:ret". */
static bool check_label(struct assembler *as, const struct head *head)
{
    if (!as->extended || !head->has_colon)
        return true;
    struct statement alone = {0};
    for (int i = 0; head->label.word == WORD_MNEMONIC && i < token_length(&head->label); i++)
        alone.mnemonic[i] = text_upper(head->label.start[i]);
    const char *name = asm_name(as, &head->label);
    if ((*alone.mnemonic && map_get(&as->operands, name) == MAP_MISSING &&
         encoder_find(&as->encoder, &alone)) ||
        (as->line->is_indented && head->verb.word != WORD_MACRO &&
         map_get(&as->pass.macro_names, name) != MAP_MISSING))
        return asm_fail(as,
                        "%.*s could be a label or an instruction; rename the label, or indent "
                        "the instruction and put a space before the colon",
                        token_length(&head->label), head->label.start);
    return true;
}

/* "count SET 5" gives a value, but "here SET 5,A" is the instruction. */
static bool is_set_directive(const struct assembler *as, const struct head *head)
{
    if (!as->extended || head->label.kind == TOKEN_END || !token_is(&head->verb, "SET"))
        return false;
    struct token token = as->token;
    while (token.kind != TOKEN_END && !token_is(&token, ","))
        token = lex(&as->lexer, token.end);
    return token.kind == TOKEN_END;
}

bool asm_run_statement(struct assembler *as, const char *text)
{
    const struct head head = asm_read_head(as, text, as->line->is_indented);
    const enum word word = head.verb.word;
    as->pass.here = (uint16_t)(as->pass.address + as->pass.displacement);
    asm_seek(as, head.verb.end);
    if (!check_label(as, &head))
        return false;
    if (head.macro || (word >= WORD_MACRO && word <= WORD_SHIFT))
        return asm_run_block(as, &head);
    bool ok = true;
    if (word == WORD_EQU)
        ok = run_assignment(as, &head, SYMBOL_CONSTANT);
    else if (word == WORD_DEFL || (as->extended && token_is(&head.verb, "=")) ||
             is_set_directive(as, &head))
        ok = run_assignment(as, &head, SYMBOL_VARIABLE);
    else if (word == WORD_ORG)
        ok = run_org(as, &head);
    else if (word >= WORD_MNEMONIC)
        ok = asm_define_label(as, &head) && run_directive(as, &head.verb);
    else
        ok = head.verb.kind == TOKEN_END ? asm_define_label(as, &head)
                                         : fail_unknown_verb(as, &head);
    return ok && asm_expect_end(as);
}
