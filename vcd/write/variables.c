#include "vcd/write/variables.h"

#include "base/text/text.h"

/* Codes leave out # and $, which careless readers take for the start of a time or a keyword. */
enum {
    CODE_FIRST = '%',
    CODE_BASE = '~' - CODE_FIRST + 1,
};

struct builder {
    struct arena *arena;
    struct vcd_variables *variables;
    struct map scope_indices;
    struct identifiers scope_names;
    struct identifiers *names; /* one set for each scope; a scalar file uses only the first */
    size_t code_count;
};

static struct vcd_code next_code(struct builder *builder)
{
    struct vcd_code code = {0};
    unsigned digits = builder->variables->code_length - 1;
    size_t number = builder->code_count++;
    for (unsigned i = 0; i < digits; i++, number /= CODE_BASE)
        code.text[i] = (char)(CODE_FIRST + number % CODE_BASE);
    code.text[digits] = '\n';
    return code;
}

/* With one length for all, where a line ends is known before its code is fetched. */
static unsigned code_length_for(const struct signal_desc *signals, size_t count, bool scalar)
{
    size_t codes = 0;
    for (size_t i = 0; i < count; i++)
        codes += scalar ? signals[i].width : signals[i].source == i;
    unsigned length = 2;
    for (size_t room = CODE_BASE; room < codes; room *= CODE_BASE)
        length++;
    return length;
}

static const char *safe_name(struct builder *builder, struct identifiers *taken, const char *name)
{
    return arena_strdup(builder->arena, identifiers_make(taken, name));
}

static size_t find_scope(struct builder *builder, const char *name)
{
    struct vcd_variables *variables = builder->variables;
    if (map_add(&builder->scope_indices, name, variables->scope_count))
        ARENA_PUSH(builder->arena, variables->scopes, variables->scope_count)->name =
            safe_name(builder, &builder->scope_names, name);
    return map_get(&builder->scope_indices, name);
}

static struct vcd_variable *add_variable(struct builder *builder, size_t scope_index,
                                         const struct signal_desc *signal)
{
    struct vcd_scope *scope = &builder->variables->scopes[scope_index];
    struct vcd_variable *variable = ARENA_PUSH(builder->arena, scope->variables, scope->count);
    variable->kind = signal->kind;
    variable->featured = signal->featured;
    variable->source = signal->source;
    return variable;
}

static void add_whole_signals(struct builder *builder, const struct signal_desc *signals,
                              size_t count)
{
    struct vcd_code *codes = arena_alloc(builder->arena, count, sizeof *codes);
    for (size_t i = 0; i < count; i++) {
        const struct signal_desc *signal = &signals[i];
        if (signal->role == ROLE_BUNDLE)
            continue;
        codes[i] = signal->source == i ? next_code(builder) : codes[signal->source];
        size_t scope = find_scope(builder, signal->scope);
        struct vcd_variable *variable = add_variable(builder, scope, signal);
        variable->name = safe_name(builder, &builder->names[scope], signal->name);
        variable->width = signal->kind == SIGNAL_BITS ? signal->width : 1;
        variable->code = codes[i];
    }
}

static void add_single_bits(struct builder *builder, const struct signal_desc *signal)
{
    const char *label = signal->label ? signal->label : signal->name;
    size_t scope = find_scope(builder, signal->scope);
    for (unsigned bit = 0; bit < signal->width; bit++) {
        const char *name =
            signal->width == 1 ? label : arena_format(builder->arena, "%s%u", label, bit);
        struct vcd_variable *variable = add_variable(builder, scope, signal);
        variable->name = safe_name(builder, &builder->names[0], name);
        variable->width = 1;
        variable->bit = bit;
        variable->code = next_code(builder);
    }
}

struct vcd_variables vcd_variables_make(struct arena *arena, const struct signal_desc *signals,
                                        size_t count, bool scalar)
{
    struct vcd_variables variables = {.code_length = code_length_for(signals, count, scalar)};
    struct builder builder = {.arena = arena, .variables = &variables};
    builder.names = arena_alloc(arena, count, sizeof *builder.names);
    if (scalar) {
        for (size_t i = 0; i < count; i++)
            if (signals[i].kind == SIGNAL_BITS && signals[i].role != ROLE_BUNDLE)
                add_single_bits(&builder, &signals[i]);
    } else {
        add_whole_signals(&builder, signals, count);
    }
    for (size_t i = 0; i < count; i++)
        identifiers_finish(&builder.names[i]);
    identifiers_finish(&builder.scope_names);
    map_finish(&builder.scope_indices);
    return variables;
}

static void declare_variable(const struct vcd_variable *variable, unsigned code_length,
                             struct strbuf *out)
{
    static const char *const types[] = {
        [SIGNAL_BITS] = "wire", [SIGNAL_REAL] = "real", [SIGNAL_TEXT] = "string"};
    strbuf_printf(out, "$var %s %u %.*s %s", types[variable->kind],
                  variable->kind == SIGNAL_REAL ? 64 : variable->width, (int)code_length - 1,
                  variable->code.text, variable->name);
    if (variable->width > 1)
        strbuf_printf(out, " [%u:0]", variable->width - 1);
    strbuf_append(out, " $end\n");
}

void vcd_variables_header(const struct vcd_variables *variables, bool scalar, struct strbuf *out)
{
    /* With no $date at all, vcd2fst would put in the time of day. */
    strbuf_printf(out, "$date undated $end\n$version sideport $end\n$timescale 1 %s $end\n",
                  scalar ? "ns" : "ps");
    for (size_t i = 0; i < variables->scope_count; i++) {
        const struct vcd_scope *scope = &variables->scopes[i];
        strbuf_printf(out, "$scope module %s $end\n", scope->name);
        for (size_t k = 0; k < scope->count; k++)
            declare_variable(&scope->variables[k], variables->code_length, out);
        strbuf_append(out, "$upscope $end\n");
    }
    strbuf_append(out, "$enddefinitions $end\n");
}
