#include "api/call/call.h"

#include <string.h>

enum {
    NO_CHOICE = -1,
    LONGEST_NAME = 64
};

const struct option_group common_options = {
    "Output",
    OPTIONS({.name = "json", .help = "print one JSON object and nothing else"},
            {.name = "help", .letter = 'h', .help = "show this help"}),
};

/* Counts through the command's own options and then the common ones; NULL past the last. */
static const struct option_desc *option_at(const struct command *command, size_t index)
{
    const struct option_group *const *next = command->options;
    for (const struct option_group *group = NULL; group != &common_options;) {
        group = next && *next ? *next++ : &common_options;
        for (const struct option_desc *option = group->options; option->name; option++) {
            if (index-- == 0)
                return option;
        }
    }
    return NULL;
}

const struct option_desc *command_find_option(const struct command *command, const char *name)
{
    bool is_letter = name[0] == '-' && name[1] && !name[2];
    name += text_starts_with(name, "--") ? strlen("--") : 0;
    const struct option_desc *option = NULL;
    for (size_t i = 0; (option = option_at(command, i)); i++) {
        if (is_letter ? option->letter && option->letter == name[1]
                      : strcmp(option->name, name) == 0)
            break;
    }
    return option;
}

bool command_has_group(const struct command *command, const struct option_group *group)
{
    for (size_t i = 0; command->options && command->options[i]; i++) {
        if (command->options[i] == group)
            return true;
    }
    return false;
}

static bool refuse_option(struct call *call, const char *name)
{
    const struct command *command = call->command;
    const char *dashes = *name == '-' ? "" : "--";
    struct suggestion near = {.wanted = name + strspn(name, "-")};
    const struct option_desc *option = NULL;
    for (size_t i = 0; (option = option_at(command, i)); i++)
        suggest_consider(&near, option->name);
    const char *hint = near.best ? arena_format(&call->arena, "; did you mean --%s?", near.best)
                       : command->run
                           ? arena_format(&call->arena, "; see `sideport %s --help`", command->name)
                           : "";
    return diag_fail(&call->diag, "%s has no option %s%.*s%s", command->name, dashes, LONGEST_NAME,
                     name, hint);
}

static int find_choice(const struct option_desc *option, const char *value)
{
    for (int i = 0; option->choices[i]; i++) {
        if (text_equal_nocase(option->choices[i], value))
            return i;
    }
    return NO_CHOICE;
}

static bool check_value(struct call *call, const struct option_desc *option, const char *value)
{
    if (!option->choices)
        return (value && *value) || diag_fail(&call->diag, "--%s needs a value: --%s %s",
                                              option->name, option->name, option->value);
    if (value && find_choice(option, value) != NO_CHOICE)
        return true;

    struct strbuf list = {0};
    for (const char *const *choice = option->choices; *choice; choice++)
        strbuf_printf(&list, "%s%s", !list.length ? "" : choice[1] ? ", " : " or ", *choice);
    if (value)
        strbuf_printf(&list, ", not \"%s\"", value);
    return diag_fail(&call->diag, "--%s takes %s", option->name, arena_take(&call->arena, &list));
}

static bool add_option(struct call *call, const char *text)
{
    char *name = arena_strdup(&call->arena, text);
    char *value = strchr(name, '=');
    if (value)
        *value++ = '\0';
    const struct option_desc *option = command_find_option(call->command, name);
    if (!option)
        return refuse_option(call, name);
    if (!option->repeats && option_given(call, option->name))
        return diag_fail(&call->diag, "--%s is given twice; keep one", option->name);
    bool takes_value = option->value || option->choices;
    if (takes_value && !check_value(call, option, value))
        return false;
    if (!takes_value && value)
        return diag_fail(&call->diag, "--%s takes no value", option->name);
    *ARRAY_PUSH(call->options, call->option_count) = (struct given_option){option, value};
    return true;
}

bool call_add_options(struct call *call, const char *const *options)
{
    for (; options && *options; options++) {
        if (!add_option(call, *options))
            return false;
    }
    return true;
}

void call_add_operands(struct call *call, const char *const *operands)
{
    for (; operands && *operands; operands++)
        *ARRAY_PUSH(call->operands, call->operand_count) = arena_strdup(&call->arena, *operands);
}

/* The context's folder stands for a --rom-dir that is not given, unless it names nothing. */
static void choose_rom_folder(struct call *call)
{
    const struct option_desc *option = command_find_option(call->command, "rom-dir");
    const char *given = option_value(call, "rom-dir");
    call->rom_folder = given ? given : call->context->rom_dir;
    if (option && !given && call->rom_folder && path_exists(call->rom_folder))
        *ARRAY_PUSH(call->options, call->option_count) =
            (struct given_option){option, call->rom_folder};
}

bool call_complete(struct call *call)
{
    choose_rom_folder(call);
    const struct command *command = call->command;
    const char *operands = command->operands ? command->operands : "[OPTIONS]";
    if (call->operand_count < command->min_operands)
        return diag_fail(&call->diag, "%s needs %s; for example: sideport %s", command->name,
                         operands, command->examples[0]);
    if (call->operand_count > command->max_operands)
        return diag_fail(&call->diag, "unexpected argument \"%s\"; usage: sideport %s %s",
                         call->operands[command->max_operands], command->name, operands);
    return true;
}

static const struct given_option *first_given(const struct call *call, const char *name)
{
    for (size_t i = 0; i < call->option_count; i++) {
        if (strcmp(call->options[i].desc->name, name) == 0)
            return &call->options[i];
    }
    return NULL;
}

bool option_given(const struct call *call, const char *name)
{
    return first_given(call, name) != NULL;
}

size_t option_times(const struct call *call, const char *name)
{
    size_t times = 0;
    for (size_t i = 0; i < call->option_count; i++)
        times += strcmp(call->options[i].desc->name, name) == 0;
    return times;
}

const char **option_list(struct call *call, const char *name)
{
    const char **values = arena_alloc(&call->arena, option_times(call, name) + 1, sizeof *values);
    for (size_t i = 0, count = 0; i < call->option_count; i++) {
        if (strcmp(call->options[i].desc->name, name) == 0)
            values[count++] = call->options[i].value;
    }
    return values;
}

const char *option_value(const struct call *call, const char *name)
{
    const struct given_option *given = first_given(call, name);
    return given ? given->value : NULL;
}

unsigned option_choice(const struct call *call, const char *name)
{
    const struct given_option *given = first_given(call, name);
    return given ? (unsigned)find_choice(given->desc, given->value) : 0;
}

bool option_duration(struct call *call, const char *name, ps_t *value)
{
    const char *text = option_value(call, name);
    return !text || parse_duration(text, value, &call->diag) ||
           diag_prefix(&call->diag, "--%s", name);
}

bool option_hex(struct call *call, const char *name, uint32_t max, uint32_t *value)
{
    const char *text = option_value(call, name);
    return !text || parse_hex(text, max, value, &call->diag) ||
           diag_prefix(&call->diag, "--%s", name);
}

bool option_integer(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value)
{
    const char *text = option_value(call, name);
    return !text || parse_integer(text, min, max, value, &call->diag) ||
           diag_prefix(&call->diag, "--%s", name);
}
