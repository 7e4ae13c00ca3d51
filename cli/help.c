#include "cli/help.h"

#include "base/strbuf.h"
#include "cli/options.h"
#include "cli/print.h"

enum {
    HELP_COLUMN = 28
};

void help_overview(struct call *call, const struct command *const *commands)
{
    print(call, "sideport plugs a card, described pin by pin, into a Z80 computer that runs real\n"
                "code, and tells what happens on every net.\n\n"
                "usage: sideport COMMAND [OPTIONS]\n\n");
    cJSON *list = cJSON_AddObjectToObject(call->result, "commands");
    struct table table = {.indent = 2};
    for (; *commands; commands++) {
        table_row(&table, "%s\t%s", (*commands)->name, (*commands)->summary);
        cJSON_AddStringToObject(list, (*commands)->name, (*commands)->summary);
    }
    table_print(call, &table);
    print(call, "\n`sideport COMMAND --help` gives options and examples; `sideport --version` the "
                "version.\n"
                "Ports, addresses and bytes are hexadecimal. Durations carry a unit: 5us, 2.5s.\n"
                "Exit status: 0 fine, 1 the card failed, 2 bad usage or input.\n");
}

static void describe_option(struct call *call, const struct option_desc *option, cJSON *list)
{
    struct strbuf form = {0};
    if (option->letter)
        strbuf_printf(&form, "-%c, ", option->letter);
    strbuf_printf(&form, "--%s", option->name);
    if (option->value)
        strbuf_printf(&form, " %s", option->value);
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        strbuf_printf(&form, "%c%s", i ? '|' : ' ', option->choices[i]);

    if (form.length + 4 > HELP_COLUMN)
        print(call, "  %s\n%*s", strbuf_text(&form), HELP_COLUMN, "");
    else
        print(call, "  %-*s", HELP_COLUMN - 2, strbuf_text(&form));
    print_wrapped(call, STYLE_PLAIN, HELP_COLUMN, "%s%s", option->help,
                  option->repeats ? " (repeatable)" : "");
    cJSON_AddStringToObject(list, strbuf_text(&form), option->help);
    strbuf_finish(&form);
}

static void describe_group(struct call *call, const struct option_group *group, cJSON *list)
{
    print_styled(call, STYLE_BOLD, "\n%s:\n", group->title);
    for (const struct option_desc *option = group->options; option->name; option++)
        describe_option(call, option, list);
}

void help_command(struct call *call, const struct command *command)
{
    print(call, "usage: sideport %s %s%s[OPTIONS]\n\n", command->name,
          command->operands ? command->operands : "", command->operands ? " " : "");
    print_wrapped(call, STYLE_PLAIN, 0, "%s.%s%s", command->summary,
                  command->description ? "\n\n" : "",
                  command->description ? command->description : "");

    cJSON *list = cJSON_AddObjectToObject(call->result, "options");
    for (size_t i = 0; command->options && command->options[i]; i++)
        describe_group(call, command->options[i], list);
    describe_group(call, &common_options, list);

    cJSON *examples = cJSON_AddArrayToObject(call->result, "examples");
    print_styled(call, STYLE_BOLD, "\nExample%s:\n", command->examples[1] ? "s" : "");
    for (const char *const *example = command->examples; *example; example++) {
        print(call, "  sideport %s\n", *example);
        cJSON_AddItemToArray(examples, cJSON_CreateString(*example));
    }
}
