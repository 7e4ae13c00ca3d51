#define _GNU_SOURCE 1
#include "os/terminal/terminal.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *terminal_variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

char *terminal_cache_folder(void)
{
    const char *named = terminal_variable("XDG_CACHE_HOME");
    const char *home = terminal_variable("HOME");
    char *folder = NULL;
    if (named && *named == '/')
        return strdup(named);
    return home && asprintf(&folder, "%s/.cache", home) >= 0 ? folder : NULL;
}

bool terminal_write(FILE *stream, const char *bytes, size_t size)
{
    return fwrite(bytes, 1, size, stream) == size;
}

bool terminal_takes_codes(FILE *stream)
{
    const char *kind = terminal_variable("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}
