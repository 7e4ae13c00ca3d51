#include "api/call/call.h"

#include "build_config.h"

#include <string.h>

#define DECLARE(name) extern const struct command name##_command;
#define LIST(name) &name##_command,
FOR_EACH_COMMAND(DECLARE)
const struct command *const all_commands[] = {FOR_EACH_COMMAND(LIST) NULL};

const struct command *command_named(const char *name)
{
    const struct command *const *command = all_commands;
    while (*command && strcmp((*command)->name, name) != 0)
        command++;
    return *command;
}

const struct command *command_find(const char *name, struct diag *diag)
{
    if (command_named(name))
        return command_named(name);
    struct suggestion near = {.wanted = name};
    for (const struct command *const *command = all_commands; *command; command++)
        suggest_consider(&near, (*command)->name);
    if (name[0] == '-')
        diag_fail(diag, "give a command before %s; `sideport help` lists them", name);
    else
        diag_fail(diag, "there is no command \"%s\"%s", name,
                  near.best ? suggest_hint(&near) : "; `sideport help` lists them");
    return NULL;
}
