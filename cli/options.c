#include "cli/options.h"

#include "base/core/strbuf.h"
#include "base/text/suggest.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "cli/paths.h"
#include "host/machine/roms.h"
#include "os/files/fence.h"
#include "os/files/file.h"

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

static const struct option_desc *find_option(struct call *call, const char *word, size_t length)
{
    size_t dashes = word[1] == '-' ? 2 : 1;
    char name[LONGEST_NAME] = "";
    strncat(name, word + dashes, length - dashes < sizeof name ? length - dashes : sizeof name - 1);

    struct suggestion near = {.wanted = name};
    const struct option_desc *option = NULL;
    for (size_t i = 0; (option = option_at(call->command, i)); i++) {
        bool is_letter = length == 2 && option->letter == word[1];
        if (dashes == 2 ? strcmp(option->name, name) == 0 : is_letter)
            return option;
        suggest_consider(&near, option->name);
    }
    const char *command = call->command->name;
    if (near.best)
        diag_fail(&call->diag, "%s has no option %.*s%s; did you mean --%s?", command, (int)dashes,
                  word, name, near.best);
    else
        diag_fail(&call->diag, "%s has no option %.*s%s; see `sideport %s --help`", command,
                  (int)dashes, word, name, command);
    return NULL;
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
    diag_fail(&call->diag, "--%s takes %s", option->name, strbuf_text(&list));
    strbuf_finish(&list);
    return false;
}

/* Takes the option at `*cursor`, and steps over its value if that is a word of its own. */
static bool take_option(struct call *call, char *const **cursor)
{
    const char *word = **cursor;
    size_t length = strcspn(word, "=");
    /* A number may follow a letter at once, as in -j4. */
    bool joined = text_is_letter(word[1]) && text_is_digit(word[2]);
    if (joined)
        length = 2;
    const struct option_desc *option = find_option(call, word, length);
    if (!option)
        return false;
    if (!option->repeats && option_given(call, option->name))
        return diag_fail(&call->diag, "--%s is given twice; keep one", option->name);

    const char *value = word[length] ? word + length + !joined : NULL;
    if (option->value || option->choices) {
        const char *following = (*cursor)[1];
        if (!value && following && !text_starts_with(following, "--"))
            value = *++*cursor;
        if (!check_value(call, option, value))
            return false;
    } else if (value) {
        return diag_fail(&call->diag, "--%s takes no value", option->name);
    }
    *ARRAY_PUSH(call->options, call->option_count) = (struct given_option){option, value};
    return true;
}

static bool check_operand_count(struct call *call)
{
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

/*
 * SIDEPORT_ROMS stands for a --rom-dir that is not given, unless it names nothing. One that is
 * given replaces it, so that a plan may read from that folder.
 */
static void share_rom_dir_with_environment(struct call *call)
{
    const char *given = option_value(call, "rom-dir");
    if (given)
        setenv(ROMS_VARIABLE, given, true);
    const char *folder = getenv(ROMS_VARIABLE);
    if (given || !folder || !path_exists(folder))
        return;
    const struct option_desc *option = NULL;
    for (size_t i = 0; (option = option_at(call->command, i)); i++) {
        if (strcmp(option->name, "rom-dir") == 0)
            *ARRAY_PUSH(call->options, call->option_count) = (struct given_option){option, folder};
    }
}

static bool claim_rom(void *context, const char *path)
{
    return claim_input(context, path);
}

/* The host picks its ROMs itself, so all that could be one count as inputs. It reports a bad
 * folder. */
static void claim_roms(struct call *call)
{
    struct diag ignored = {0};
    roms_visit_files(option_value(call, "rom-dir"), claim_rom, call, &ignored);
}

bool options_parse(struct call *call, char *const *arguments)
{
    bool options_ended = false;
    for (; *arguments; arguments++) {
        const char *word = *arguments;
        if (options_ended || word[0] != '-' || !word[1])
            *ARRAY_PUSH(call->operands, call->operand_count) = word;
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (!take_option(call, &arguments))
            return false;
    }
    share_rom_dir_with_environment(call);
    claim_roms(call);
    return check_operand_count(call);
}

static const struct given_option *next_given(const struct call *call, const char *name, size_t *at)
{
    while (*at < call->option_count) {
        const struct given_option *given = &call->options[(*at)++];
        if (strcmp(given->desc->name, name) == 0)
            return given;
    }
    return NULL;
}

bool option_given(const struct call *call, const char *name)
{
    return next_given(call, name, &(size_t){0}) != NULL;
}

const char *option_next(const struct call *call, const char *name, size_t *at)
{
    const struct given_option *given = next_given(call, name, at);
    return given ? given->value : NULL;
}

const char *option_value(const struct call *call, const char *name)
{
    return option_next(call, name, &(size_t){0});
}

unsigned option_choice(const struct call *call, const char *name)
{
    const struct given_option *given = next_given(call, name, &(size_t){0});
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
