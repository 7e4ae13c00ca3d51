#include "cli/help.h"

#include "base/core/strbuf.h"
#include "cli/command_list.h"
#include "cli/options.h"
#include "cli/print.h"

#include <stdlib.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    NARROW_HELP_COLUMN = 6, /* where the usual one would leave less than half the width */
};

void help_overview(struct call *call)
{
    print_wrapped(call, STYLE_PLAIN, 0, HELP_PURPOSE);
    print(call, "\nusage: sideport COMMAND [OPTIONS]\n\n");
    cJSON *list = cJSON_AddObjectToObject(call->result, "commands");
    struct table table = {.indent = 2};
    for (const struct command *const *commands = all_commands; *commands; commands++) {
        table_row(&table, "%s\t%s", (*commands)->name, (*commands)->summary);
        cJSON_AddStringToObject(list, (*commands)->name, (*commands)->summary);
    }
    table_print(call, &table);
    print(call, "\n");
    print_wrapped(call, STYLE_PLAIN, 0,
                  "`sideport COMMAND --help` gives options and examples; `sideport --version` the "
                  "version.\n" HELP_CONVENTIONS
                  "\nExit status: 0 fine, 1 the card failed, 2 bad usage or input.");
}

char *help_option_form(const struct option_desc *option)
{
    struct strbuf form = {0};
    if (option->letter)
        strbuf_printf(&form, "-%c, ", option->letter);
    strbuf_printf(&form, "--%s", option->name);
    if (option->value)
        strbuf_printf(&form, " %s", option->value);
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        strbuf_printf(&form, "%c%s", i ? '|' : ' ', option->choices[i]);
    return strbuf_take(&form);
}

static void describe_option(struct call *call, const struct option_desc *option, cJSON *list)
{
    char *form = help_option_form(option);
    unsigned column = call->columns < 2 * HELP_COLUMN ? NARROW_HELP_COLUMN : HELP_COLUMN;
    if (strlen(form) + 4 > column)
        print(call, "  %s\n%*s", form, (int)column, "");
    else
        print(call, "  %-*s", (int)column - 2, form);
    print_wrapped(call, STYLE_PLAIN, column, "%s%s", option->help,
                  option->repeats ? " (repeatable)" : "");
    cJSON_AddStringToObject(list, form, option->help);
    free(form);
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
    print_wrapped(call, STYLE_PLAIN, 0, "%s.", command->summary);
    if (command->description) {
        print(call, "\n");
        print_paragraphs(call, STYLE_PLAIN, 0, command->description);
    }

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
