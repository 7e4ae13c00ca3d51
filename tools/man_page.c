/* Prints sideport(1) from the command tables. usage: man-page DOC-FOLDER SCHEMA-FOLDER */
#include "api/call/call.h"
#include "base/core/core.h"
#include "build_config.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *meaning;
} variables[] = {
    {"SIDEPORT_ROMS", "The folder of system ROMs, when --rom-dir is not given."},
    {"SIDEPORT_TRUST",
     "Folders, between colons, that boards and plans may read besides their own."},
    {"NO_COLOR", "Turns colour off. Colour appears only on a terminal."},
    {"COLUMNS", "The width to fill."},
    {"XDG_CACHE_HOME", "Boards compiled by Verilator are kept in sideport/verilator under it."},
    {"TMPDIR", "Where scratch files go."},
};

/* Text that roff must leave as it is, so that a command copied from the page still runs. */
static void put_text(const char *text)
{
    for (const char *at = text; *at; at++) {
        if (*at == '.' && (at == text || at[-1] == '\n'))
            fputs("\\&", stdout);
        if (*at == '-')
            fputs("\\-", stdout);
        else if (*at == '\\')
            fputs("\\e", stdout);
        else if (*at == '\'')
            fputs("\\(aq", stdout);
        else if (*at == '`')
            fputs("\\(ga", stdout);
        else
            putchar(*at);
    }
}

static void put_between(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    put_text(text);
    fputs(after, stdout);
}

static void put_term(const char *term, const char *meaning)
{
    put_between(".TP\n\\fB", term, "\\fR\n");
    put_between("", meaning, "\n");
}

static void put_options(const struct option_group *group)
{
    for (const struct option_desc *option = group->options; option->name; option++) {
        char *form = help_option_form(option);
        put_term(form, option->help);
        if (option->repeats)
            puts("(repeatable)");
        free(form);
    }
}

/* Of the commands that take the group, the one after `previous`, or the first; or NULL. */
static const struct command *next_user(const struct option_group *group,
                                       const struct command *previous)
{
    for (const struct command *const *command = all_commands; *command; command++) {
        if (!previous && command_has_group(*command, group))
            return *command;
        if (*command == previous)
            previous = NULL;
    }
    return NULL;
}

/* A group is described once if several commands take it. A short one is less trouble in place. */
static bool is_shared(const struct option_group *group)
{
    return group->options[1].name && next_user(group, next_user(group, NULL));
}

static void put_command(const struct command *command)
{
    printf(".SS \"sideport %s ", command->name);
    put_between("", command->operands ? command->operands : "", "\"\n");
    put_between("", command->summary, ".\n");
    if (command->description)
        put_between(".PP\n", command->description, "\n");
    struct strbuf shared = {0};
    for (size_t i = 0; command->options && command->options[i]; i++) {
        if (is_shared(command->options[i]))
            strbuf_printf(&shared, "%s%s", shared.length ? ", " : "", command->options[i]->title);
        else
            put_options(command->options[i]);
    }
    if (shared.length)
        put_between(".PP\nShared options: ", strbuf_text(&shared), ".\n");
    strbuf_finish(&shared);
    puts(".PP\nExamples:\n.RS 4\n.EX");
    for (const char *const *example = command->examples; *example; example++)
        put_between("sideport ", *example, "\n");
    puts(".EE\n.RE");
}

static void put_shared_group(const struct option_group *group)
{
    put_between(".SS \"", group->title, "\"\n");
    const char *separator = "For ";
    for (const struct command *user = NULL; (user = next_user(group, user)); separator = ", ")
        printf("%s\\fB%s\\fR", separator, user->name);
    puts(".");
    put_options(group);
}

static void put_shared_groups(void)
{
    puts(".SH SHARED OPTIONS\n.SS \"Every command\"");
    put_options(&common_options);
    for (const struct command *const *command = all_commands; *command; command++) {
        for (size_t i = 0; (*command)->options && (*command)->options[i]; i++) {
            const struct option_group *group = (*command)->options[i];
            if (is_shared(group) && next_user(group, NULL) == *command)
                put_shared_group(group);
        }
    }
}

static void put_opening(void)
{
    puts(".TH SIDEPORT 1 \"\" \"sideport " SIDEPORT_VERSION
         "\" \"User Commands\"\n.nr HY 0\n.nh\n.ad l\n"
         ".SH NAME\nsideport \\- gate\\-level simulator for Z80 expansion cards\n"
         ".SH SYNOPSIS\n.B sideport\n.I COMMAND\n.RI [ OPERAND ...]\n.RI [ OPTION ...]\n.br\n"
         ".B sideport \\-\\-version\n.SH DESCRIPTION");
    put_between("", HELP_PURPOSE, "\n.PP\n");
    put_between("", HELP_CONVENTIONS, "\n");
    for (const struct command *const *command = all_commands; *command; command++) {
        put_between(".TP 12\n\\fB", (*command)->name, "\\fR\n");
        put_between("", (*command)->summary, "\n.PD 0\n");
    }
    puts(".PD");
}

static void put_closing(const char *docs, const char *schemas)
{
    puts(".SH EXIT STATUS");
    put_term("0", "Fine. Warnings and notes fail nothing.");
    put_term("1", "The card failed.");
    put_term("2", "Bad usage or input, or an output could not be written.");
    puts(".SH ENVIRONMENT");
    for (size_t i = 0; i < ARRAY_LENGTH(variables); i++)
        put_term(variables[i].name, variables[i].meaning);
    puts(".SH FILES");
    put_term(docs, "The manual. Begin with README.md and docs/tutorial.md.");
    put_term(schemas, "JSON Schemas of board files and plans, for editors.");
    puts(".SH SEE ALSO\n.BR gtkwave (1),\n.BR sigrok\\-cli (1)");
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    put_opening();
    puts(".SH COMMANDS");
    for (const struct command *const *command = all_commands; *command; command++)
        put_command(*command);
    put_shared_groups();
    put_closing(argv[1], argv[2]);
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
