/*
 * The one place where a question is spelt as a command for a shell.
 *
 * A word is quoted so that sh and cmd.exe both take it, and is then the same on every system. Only
 * a word for which there is no such way, as with a double quote in it, goes by `shell`.
 */
#ifndef SIDEPORT_REPORT_CORE_SHELL_H
#define SIDEPORT_REPORT_CORE_SHELL_H

#include "os/shell.h"
#include "verify/common/query.h"

/* `sideport wave card.json "OUT (1E),A" --rev C`, to free. With no question, the arguments alone.
 */
char *shell_spell(const struct query *query, enum shell shell);
/* Scripts have always had sh's single quotes, so they get those on every system. */
char *shell_spell_for_json(const struct query *query);

#endif
