#include "api/call/help.h"

#include "api/call/command_list.h"
#include "api/call/options.h"

#include <stdlib.h>

static struct usage usage_of(const struct command *command)
{
    return (struct usage){command->name,        command->operands, command->summary,
                          command->description, command->examples, command->options};
}

void help_overview(struct report *report)
{
    struct usage *usages = NULL;
    size_t count = 0;
    for (const struct command *const *command = all_commands; *command; command++)
        *ARRAY_PUSH(usages, count) = usage_of(*command);
    report_overview(report, usages, count);
    free(usages);
}

void help_command(struct report *report, const struct command *command)
{
    struct usage usage = usage_of(command);
    report_usage(report, &usage, &common_options);
}
