/* Whether a command means the same when it is typed into Windows' cmd.exe as in a POSIX shell. */
#ifndef TESTS_MANUAL_ANY_SHELL_H
#define TESTS_MANUAL_ANY_SHELL_H

#include "base/text/text.h"

#include <string.h>

/*
 * The first character that one of the shells would take differently, or NULL. Double quotes are
 * the only quotes that both know. Inside them, cmd.exe still acts on % and !, and sh on $, ` and \.
 */
static inline const char *first_unportable_character(const char *command)
{
    const char *open_quote = NULL;
    for (const char *at = command; *at; at++) {
        bool is_plain = text_is_letter(*at) || text_is_digit(*at) || strchr(" -_=+.,:/@", *at);
        if (*at == '"')
            open_quote = open_quote ? NULL : at;
        else if (open_quote ? *at < ' ' || strchr("%!$`\\", *at) : !is_plain)
            return at;
    }
    return open_quote;
}

#endif
