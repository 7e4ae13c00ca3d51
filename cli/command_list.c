#include "cli/command_list.h"

#include "build_config.h"

#define DECLARE(name) extern const struct command name##_command;
#define LIST(name) &name##_command,
FOR_EACH_COMMAND(DECLARE)
const struct command *const all_commands[] = {FOR_EACH_COMMAND(LIST) NULL};
