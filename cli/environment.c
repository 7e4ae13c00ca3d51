#include "cli/environment.h"

#include "os/terminal/terminal.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_COLUMNS = 40,
    MOST_COLUMNS = 200
};

static bool set_columns(sideport_context *context)
{
    const char *setting = terminal_variable("COLUMNS");
    long columns = setting ? strtol(setting, NULL, 10) : 0;
    columns = columns > 0 ? columns : (long)terminal_columns();
    char text[sizeof "-9223372036854775808"];
    snprintf(text, sizeof text, "%ld",
             columns < FEWEST_COLUMNS ? FEWEST_COLUMNS
             : columns > MOST_COLUMNS ? MOST_COLUMNS
                                      : columns);
    return columns == 0 || sideport_context_set(context, "columns", text);
}

static bool set_trust(sideport_context *context, const char *list)
{
    const char separator[] = {terminal_list_separator(), '\0'};
    char *copy = malloc(strlen(list) + 1);
    bool set = copy != NULL;
    for (char *folder = set ? strtok(memcpy(copy, list, strlen(list) + 1), separator) : NULL;
         set && folder; folder = strtok(NULL, separator))
        set = sideport_context_set(context, "trust", folder);
    free(copy);
    return set;
}

bool environment_apply(sideport_context *context)
{
    const char *trust = terminal_variable("SIDEPORT_TRUST");
    bool colour = terminal_takes_codes(stdout) && !terminal_variable("NO_COLOR");
    char *cache = terminal_cache_folder();
    const char *const settings[][2] = {
        {"rom-dir", terminal_variable("SIDEPORT_ROMS")},
        {"program-path", terminal_program_path()},
        {"temp-dir", terminal_variable("TMPDIR")},
        {"cache-dir", cache},
        {"display", terminal_has_display() ? "1" : "0"},
        {"colour", colour ? "1" : "0"},
        {"keep-stdout", "1"},
    };
    bool set = set_columns(context) && (!trust || set_trust(context, trust));
    for (size_t i = 0; set && i < sizeof settings / sizeof *settings; i++)
        set = sideport_context_set(context, settings[i][0], settings[i][1]);
    free(cache);
    return set;
}
