/*
 * A call's operands and options, checked by its command's tables. Look-ups take the name without
 * dashes. An option that the command lacks is never given.
 */
#ifndef SIDEPORT_API_CALL_OPTIONS_H
#define SIDEPORT_API_CALL_OPTIONS_H

#include "api/call/command.h"
#include "base/core/picoseconds.h"

/* --json and --help. */
extern const struct option_group common_options;

/* By its name, with or without dashes, or as "-o". NULL if there is none. */
const struct option_desc *command_find_option(const struct command *command, const char *name);
bool command_has_group(const struct command *command, const struct option_group *group);

/* Both copy a list as sideport.h describes it. */
void call_add_operands(struct call *call, const char *const *operands);
bool call_add_options(struct call *call, const char *const *options);
/* After those: adds what the context supplies, and checks the number of operands. */
bool call_complete(struct call *call);

bool option_given(const struct call *call, const char *name);
const char *option_value(const struct call *call, const char *name); /* NULL if not given */
/* The index among its `choices`; 0 if not given. */
unsigned option_choice(const struct call *call, const char *name);

/* For a repeating option: how often it is given, and its values in order, which end with NULL. */
size_t option_times(const struct call *call, const char *name);
const char **option_list(struct call *call, const char *name);

/* Each leaves *value alone if the option is not given, and names the option in its message. */
bool option_duration(struct call *call, const char *name, ps_t *value);
bool option_hex(struct call *call, const char *name, uint32_t max, uint32_t *value);
bool option_integer(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value);

#endif
