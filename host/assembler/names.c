/* Labels and constants, and the scopes that make a name local. */
#include "host/assembler/state.h"

#include "base/text/text.h"

#include <string.h>

#define AMBIGUOUS (MAP_MISSING - 1)

enum {
    MOST_SYMBOLS = 250000,
    LOOK_UP_WORK = 16,
};

void asm_begin_names(struct assembler *as)
{
    struct names *names = &as->names;
    map_finish(&names->locals);
    map_finish(&names->temporaries);
    names->locals = names->temporaries = (struct map){0};
    names->in_any_case.ignore_case = true;
    names->hidden_count = names->scope_count = names->scopes_begun = 0;
    names->last_label = names->last_plain_label = "";
    strbuf_clear(&names->module);
}

void asm_finish_names(struct names *names)
{
    free(names->symbols);
    free(names->hidden);
    free(names->scopes);
    map_finish(&names->by_key);
    map_finish(&names->by_local);
    map_finish(&names->in_any_case);
    map_finish(&names->locals);
    map_finish(&names->temporaries);
    strbuf_finish(&names->name);
    strbuf_finish(&names->key);
    strbuf_finish(&names->module);
}

/* Leaves the key in names.key. Returns MAP_MISSING if no symbol has it. */
PRINTF_LIKE(2, 3)
static size_t find_key(struct assembler *as, const char *format, ...)
{
    struct strbuf *key = &as->names.key;
    strbuf_clear(key);
    va_list arguments;
    va_start(arguments, format);
    strbuf_vprintf(key, format, arguments);
    va_end(arguments);
    as->pass.work += LOOK_UP_WORK + key->length;
    return map_get(&as->names.by_key, strbuf_text(key));
}

static void note_alias(struct map *map, const char *name, size_t index)
{
    map_set(map, name, map_get(map, name) == MAP_MISSING ? index : AMBIGUOUS);
}

/* Adds a symbol for the key that was last sought. What follows a # in it is not shown. */
static bool add_symbol(struct assembler *as, size_t *index)
{
    struct names *names = &as->names;
    const char *key = names->key.data;
    if (names->count == MOST_SYMBOLS)
        return asm_fail(as, "a program may have at most %d names", MOST_SYMBOLS);
    *index = names->count;
    *ARRAY_PUSH(names->symbols, names->count) = (struct symbol){
        .name = text_is_digit(*key) ? NULL : arena_strndup(&as->arena, key, strcspn(key, "#"))};
    map_add(&names->by_key, key, *index);
    if (as->extended)
        note_alias(&names->in_any_case, key, *index);
    return true;
}

static bool is_local_name(const struct assembler *as, const char *name)
{
    return as->extended && (*name == '.' || *name == '@');
}

/* A .name or @name belongs to the macro's use that defines it, or else to the label before it. */
static size_t find_local(struct assembler *as, const char *name, const struct frame *frame)
{
    if (frame->outer)
        return find_key(as, "%s#%u", name, frame->scope);
    return find_key(as, "%s%s", *name == '.' ? as->names.last_label : as->names.last_plain_label,
                    name);
}

static bool has_value(const struct assembler *as, size_t index)
{
    if (index >= AMBIGUOUS)
        return false;
    const struct symbol *symbol = &as->names.symbols[index];
    return symbol->defined_in == as->pass_number ||
           (symbol->defined_in > 0 && symbol->kind != SYMBOL_VARIABLE);
}

/* From the innermost module outwards. */
static size_t find_global(struct assembler *as, const char *name)
{
    const char *module = strbuf_text(&as->names.module);
    for (size_t length = as->names.module.length; length > 0; length--) {
        size_t index = module[length - 1] == '.' ? find_key(as, "%.*s%s", (int)length, module, name)
                                                 : MAP_MISSING;
        if (has_value(as, index))
            return index;
    }
    return map_get(&as->names.by_key, name);
}

static size_t find_exactly(struct assembler *as, const char *name)
{
    size_t index = map_get(&as->names.locals, name);
    if (index != MAP_MISSING)
        return index;
    if (!is_local_name(as, name))
        return find_global(as, name);
    for (const struct frame *frame = as->frame; frame; frame = frame->outer) {
        if (has_value(as, index = find_local(as, name, frame)))
            return index;
    }
    if (has_value(as, index = find_global(as, name)))
        return index;
    index = map_get(&as->names.by_local, name);
    return index == MAP_MISSING && *name == '@' ? map_get(&as->names.by_key, name + 1) : index;
}

/* z88dk defines NAME as .NAME, sjasmplus a global one as @NAME, and M80 knows no case. */
static size_t find_loosely(struct assembler *as, const char *name, bool is_use)
{
    for (const char *mark = ".@"; *mark; mark++) {
        find_key(as, "%c%s", *mark, name);
        size_t index = map_get(&as->names.by_local, as->names.key.data);
        if (index != MAP_MISSING)
            return index;
    }
    size_t index = map_get(&as->names.in_any_case, name);
    if (is_use && has_value(as, index))
        asm_warn_once(as,
                      "%.80s was taken for %.80s, as M80 would, and so are other names in the "
                      "wrong case; most assemblers need the case to match",
                      name, as->names.symbols[index].name);
    return index;
}

/* How often the temporary label with the token's number has been defined so far. */
static size_t count_temporary(struct assembler *as, const struct token *token, int *digits)
{
    *digits = (int)strspn(token->start, "0123456789");
    find_key(as, "%.*s", *digits, token->start);
    size_t count = map_get(&as->names.temporaries, as->names.key.data);
    return count == MAP_MISSING ? 0 : count;
}

bool asm_means_temporary(struct assembler *as, const struct token *token)
{
    if (!as->extended || !text_is_digit(*token->start))
        return false;
    const char *suffix = token->start + strspn(token->start, "0123456789");
    suffix += *suffix == '_';
    int digits = 0;
    return suffix + 1 == token->end &&
           (text_upper(*suffix) == 'F' ||
            (text_upper(*suffix) == 'B' && count_temporary(as, token, &digits) > 0));
}

static size_t find_temporary(struct assembler *as, const struct token *token)
{
    int digits = 0;
    size_t count = count_temporary(as, token, &digits) + (text_upper(token->end[-1]) == 'F');
    return find_key(as, "%.*s#%u", digits, token->start, (unsigned)count);
}

const struct symbol *asm_look_up(struct assembler *as, const struct token *name, bool is_use)
{
    const char *text = asm_name(as, name);
    size_t index = text_is_digit(*text) ? find_temporary(as, name) : find_exactly(as, text);
    if (index == MAP_MISSING && as->extended)
        index = find_loosely(as, text, is_use);
    struct symbol *symbol = has_value(as, index) ? &as->names.symbols[index] : NULL;
    if (!is_use)
        return symbol;
    if (index == AMBIGUOUS)
        asm_fail_later(as,
                       "%.80s could mean several labels, and none belongs here; write the "
                       "whole name, as in main.loop",
                       text);
    else if (!symbol)
        asm_fail_later(as,
                       "%.80s is not defined; check its spelling, and write hexadecimal as "
                       "0FFh or $FF",
                       text);
    if (symbol && symbol->used_in != as->pass_number) {
        symbol->used_in = as->pass_number;
        symbol->first_use = as->line;
    }
    return symbol;
}

bool asm_is_defined(struct assembler *as, const struct token *name)
{
    const char *text = asm_name(as, name);
    size_t index = find_exactly(as, text);
    return (index < AMBIGUOUS && as->names.symbols[index].defined_in == as->pass_number) ||
           map_get(&as->pass.define_names, text) != MAP_MISSING;
}

/* The symbol that a definition means, which is added if it is new. */
static bool claim(struct assembler *as, const struct token *token, enum symbol_kind kind,
                  size_t *index)
{
    struct names *names = &as->names;
    if (token->kind == TOKEN_NUMBER) {
        int digits = 0;
        size_t count = count_temporary(as, token, &digits) + 1;
        map_set(&names->temporaries, names->key.data, count);
        *index = find_key(as, "%.*s#%u", digits, token->start, (unsigned)count);
        return *index != MAP_MISSING || add_symbol(as, index);
    }
    const char *name = asm_name(as, token);
    if ((*index = map_get(&names->locals, name)) != MAP_MISSING)
        return true;
    bool is_local = is_local_name(as, name) && kind != SYMBOL_VARIABLE;
    *index = is_local ? find_local(as, name, as->frame)
                      : find_key(as, "%s%s", strbuf_text(&names->module), name);
    if (*index == MAP_MISSING) {
        if (!add_symbol(as, index))
            return false;
        if (is_local)
            note_alias(&names->by_local, name, *index);
    }
    if (*name != '.' && kind != SYMBOL_VARIABLE && !(is_local && as->frame->outer)) {
        names->last_label = names->symbols[*index].name;
        if (!is_local)
            names->last_plain_label = names->last_label;
    }
    return true;
}

static bool fail_no_instruction(struct assembler *as, const char *name)
{
    return asm_fail(as,
                    "%.80s is not a Z80 instruction; correct it, or put a colon after it if it is "
                    "a label",
                    name);
}

/* A line above has used the symbol's value from the pass before, and that no longer holds. */
static void unsettle(struct assembler *as, const struct symbol *symbol)
{
    const struct line *line = as->line;
    struct frame *frame = as->frame;
    const char *name = symbol->name ? symbol->name : "the label";
    as->pass.is_unsettled = true;
    as->line = symbol->first_use;
    as->frame = NULL;
    if (as->extended)
        asm_fail_later(as, "the value of %.80s never settles, since it depends on itself", name);
    else
        asm_warn(as,
                 "%.80s was taken as %04X here, as pasmo takes it, but that is not its final "
                 "value; put each EQU below the names that it uses",
                 name, symbol->value);
    as->line = line;
    as->frame = frame;
}

static struct symbol *define(struct assembler *as, const struct token *name, enum symbol_kind kind,
                             const struct value *value)
{
    size_t index = 0;
    if (!claim(as, name, kind, &index))
        return NULL;
    struct symbol *symbol = &as->names.symbols[index];
    if (symbol->defined_in != as->pass_number) {
        if (symbol->used_in == as->pass_number && symbol->value != value->number)
            unsettle(as, symbol);
        if (symbol->defined_in == 0)
            as->pass.is_unsettled = true;
    } else if (symbol->stands_alone) {
        as->line = symbol->line;
        fail_no_instruction(as, symbol->name);
        return NULL;
    } else if (kind != SYMBOL_VARIABLE || symbol->kind != SYMBOL_VARIABLE) {
        /* M80 lets a constant be given the same value again. */
        if (!as->extended || kind != SYMBOL_CONSTANT || symbol->kind != kind) {
            asm_fail(as, "%.80s is already defined, at %s:%u; give one of them another name",
                     symbol->name, symbol->line->place.path, symbol->line->place.line);
            return NULL;
        }
        if (symbol->value != value->number)
            asm_fail_later(as,
                           "%.80s already has another value, from %s:%u; use DEFL for a name "
                           "whose value changes",
                           symbol->name, symbol->line->place.path, symbol->line->place.line);
        return symbol;
    }
    bool agrees = (uint16_t)value->in_c_arithmetic == value->number;
    symbol->kind = kind;
    symbol->value = value->number;
    symbol->in_c_arithmetic = agrees ? value->in_c_arithmetic : value->number;
    symbol->defined_in = as->pass_number;
    symbol->line = as->line;
    return symbol;
}

bool asm_define(struct assembler *as, const struct token *name, enum symbol_kind kind,
                const struct value *value)
{
    return define(as, name, kind, value) != NULL;
}

bool asm_define_label(struct assembler *as, const struct head *head)
{
    if (head->label.kind == TOKEN_END)
        return true;
    struct value here = asm_plain_value(as->pass.here);
    struct symbol *symbol = define(as, &head->label, SYMBOL_LABEL, &here);
    if (symbol)
        symbol->stands_alone =
            as->line->is_indented && !head->has_colon && head->verb.kind == TOKEN_END;
    return symbol != NULL;
}

unsigned asm_begin_scope(struct assembler *as, bool is_proc)
{
    struct names *names = &as->names;
    *ARRAY_PUSH(names->scopes, names->scope_count) =
        (struct scope){++names->scopes_begun, is_proc, names->hidden_count};
    return names->scopes_begun;
}

void asm_end_scope(struct assembler *as)
{
    struct names *names = &as->names;
    const struct scope *scope = &names->scopes[--names->scope_count];
    while (names->hidden_count > scope->hidden_count) {
        const struct hidden_name *hidden = &names->hidden[--names->hidden_count];
        map_set(&names->locals, hidden->name, hidden->symbol);
    }
}

bool asm_declare_local(struct assembler *as, const struct token *name)
{
    struct names *names = &as->names;
    if (names->scope_count == 0)
        return asm_fail(as, "LOCAL belongs inside a MACRO, a REPT, an IRP or a PROC");
    const char *text = asm_name(as, name);
    size_t index = find_key(as, "%s#%u", text, names->scopes[names->scope_count - 1].number);
    if (index == MAP_MISSING && !add_symbol(as, &index))
        return false;
    size_t before = map_get(&names->locals, text);
    if (before != index)
        *ARRAY_PUSH(names->hidden, names->hidden_count) =
            (struct hidden_name){names->symbols[index].name, before};
    map_set(&names->locals, text, index);
    return true;
}

void asm_judge_names(struct assembler *as)
{
    for (size_t i = 0; i < as->names.count; i++) {
        struct symbol *symbol = &as->names.symbols[i];
        if (symbol->defined_in == as->pass_number)
            continue;
        if (symbol->used_in == as->pass_number)
            unsettle(as, symbol);
        symbol->defined_in = 0;
    }
}

/* An instruction without operands that is misspelt, such as HLT, reads as a label. */
static bool check_lone_label(struct assembler *as, const struct symbol *symbol)
{
    if (!symbol->stands_alone || symbol->used_in == as->pass_number)
        return true;
    as->line = symbol->line;
    struct token written = lex(&as->lexer, as->line->text);
    const char *name = asm_name(as, &written);
    if (map_get(&as->mentions, name) == 1)
        return fail_no_instruction(as, name);
    asm_warn(as,
             "%.80s was taken for a label, and nothing uses it; put a colon after it if it is "
             "one, and if it is a macro define it first",
             symbol->name);
    return true;
}

bool asm_export_names(struct assembler *as)
{
    struct assembly *result = as->result;
    for (size_t i = 0; i < as->names.count; i++) {
        const struct symbol *symbol = &as->names.symbols[i];
        if (symbol->defined_in == 0 || !symbol->name || symbol->kind == SYMBOL_VARIABLE)
            continue;
        if (!check_lone_label(as, symbol))
            return false;
        *ARRAY_PUSH(result->symbols, result->symbol_count) = (struct source_symbol){
            .name = arena_strdup(&result->arena, symbol->name),
            .value = symbol->value,
            .is_label = symbol->kind == SYMBOL_LABEL,
        };
    }
    return true;
}
