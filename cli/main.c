/* Finds the command, runs it, and turns its outcome into output and an exit status. */
#include "base/core/memory.h"
#include "base/text/suggest.h"
#include "build_config.h"
#include "cli/command_list.h"
#include "cli/help.h"
#include "cli/json_stream.h"
#include "cli/options.h"
#include "cli/print.h"
#include "sim/verilator/engine.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    DEFAULT_COLUMNS = 100,
    FEWEST_COLUMNS = 40,
    MOST_COLUMNS = 200
};

static const struct command *find_command(const char *name, struct diag *diag)
{
    if (name[0] == '-') {
        diag_fail(diag, "give a command before %s; `sideport help` lists them", name);
        return NULL;
    }
    struct suggestion near = {.wanted = name};
    for (const struct command *const *command = all_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        suggest_consider(&near, (*command)->name);
    }
    diag_fail(diag, "there is no command \"%s\"%s", name,
              near.best ? suggest_hint(&near) : "; `sideport help` lists them");
    return NULL;
}

/* A look ahead, so that --help and --json hold even where the rest of the line is wrong. */
static bool has_flag(char *const *arguments, const char *flag)
{
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++) {
        if (strcmp(*arguments, flag) == 0)
            return true;
    }
    return false;
}

static char *const *skip_json_flag(char *const *arguments)
{
    return *arguments && strcmp(*arguments, "--json") == 0 ? arguments + 1 : arguments;
}

static enum status dispatch(struct call *call, char *const *arguments)
{
    arguments = skip_json_flag(arguments);
    if (!*arguments) {
        help_overview(call);
        diag_fail(&call->diag, "no command given");
        return STATUS_BAD_INPUT;
    }
    if (strcmp(*arguments, "--version") == 0 || strcmp(*arguments, "version") == 0) {
        print(call, "sideport %s\n", SIDEPORT_VERSION);
        cJSON_AddStringToObject(call->result, "version", SIDEPORT_VERSION);
        return STATUS_OK;
    }
    bool help_first = strcmp(*arguments, "help") == 0;
    bool wants_help = help_first || has_flag(arguments, "--help") || has_flag(arguments, "-h");
    if (help_first)
        arguments = skip_json_flag(arguments + 1);
    if (wants_help && (!*arguments || **arguments == '-')) {
        help_overview(call);
        return STATUS_OK;
    }

    call->command = find_command(*arguments, &call->diag);
    if (!call->command)
        return STATUS_BAD_INPUT;
    if (wants_help) {
        help_command(call, call->command);
        return STATUS_OK;
    }
    return options_parse(call, arguments + 1) ? call->command->run(call) : STATUS_BAD_INPUT;
}

static bool wants_colour(void)
{
    const char *no_colour = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

static unsigned output_columns(void)
{
    const char *setting = getenv("COLUMNS");
    long columns = setting ? strtol(setting, NULL, 10) : 0;
    struct winsize window;
    if (columns <= 0 && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0)
        columns = window.ws_col;
    if (columns <= 0)
        return DEFAULT_COLUMNS;
    if (columns < FEWEST_COLUMNS)
        return FEWEST_COLUMNS;
    return columns > MOST_COLUMNS ? MOST_COLUMNS : (unsigned)columns;
}

static enum status report(struct call *call, enum status status)
{
    if (status == STATUS_BAD_INPUT)
        cJSON_AddStringToObject(call->result, "error", call->diag.message);
    if (call->json && !call->result_printed)
        json_print(call->result);
    errno = 0;
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (status == STATUS_BAD_INPUT)
        print_message("%s", call->diag.message);
    else if (!written)
        print_message("cannot write to standard output: %s", strerror(errno ? errno : EIO));
    return written ? status : STATUS_BAD_INPUT;
}

static void call_finish(struct call *call)
{
    for (size_t i = 0; i < call->path_count; i++)
        free(call->paths[i].path);
    engine_destroy(call->engine);
    free(call->paths);
    free(call->options);
    free((void *)call->operands);
    cJSON_Delete(call->result);
}

/* An output file would take a closed stream's number, and the report with it. */
static void fill_closed_streams(void)
{
    int descriptor = 0;
    while (descriptor >= 0 && descriptor <= STDERR_FILENO)
        descriptor = open("/dev/null", O_RDONLY);
    if (descriptor >= 0)
        close(descriptor);
}

int main(int argc, char **argv)
{
    /* A closed pipe or a file size limit becomes a write error, so outputs are still tidied up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    fill_closed_streams();

    char *const *arguments = argv + (argc > 0);
    struct call call = {
        .json = has_flag(arguments, "--json"),
        .colour = wants_colour(),
        .columns = output_columns(),
        .result = cJSON_CreateObject(),
    };
    enum status status = report(&call, dispatch(&call, arguments));
    call_finish(&call);
    return (int)status;
}
