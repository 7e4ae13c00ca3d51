/*
 * The command line, parsed by the tables of cli/command.h.
 *
 * Options and operands mix freely; `--name VALUE` and `--name=VALUE` are the same; `--` ends the
 * options. Look-ups take the name without dashes. An option that the command lacks is never given.
 */
#ifndef SIDEPORT_CLI_OPTIONS_H
#define SIDEPORT_CLI_OPTIONS_H

#include "base/core/picoseconds.h"
#include "cli/command.h"

/* --json and --help. */
extern const struct option_group common_options;

/* Fills the operands and options of a call from a NULL-terminated list, which it borrows. */
bool options_parse(struct call *call, char *const *arguments);

bool option_given(const struct call *call, const char *name);
const char *option_value(const struct call *call, const char *name); /* NULL if not given */
/* The index among its `choices`; 0 if not given. */
unsigned option_choice(const struct call *call, const char *name);

/*
 * The values of a repeating option, in order:
 *
 *     size_t at = 0;
 *     for (const char *pin; (pin = option_next(call, "probe", &at));)
 */
const char *option_next(const struct call *call, const char *name, size_t *at);

/* Each leaves *value alone if the option is not given, and names the option in its message. */
bool option_duration(struct call *call, const char *name, ps_t *value);
bool option_hex(struct call *call, const char *name, uint32_t max, uint32_t *value);
bool option_integer(struct call *call, const char *name, int64_t min, int64_t max, int64_t *value);

#endif
