/* Prints the bash completion: tools/completion.bash, after the words that it offers.
 * usage: completion SCRIPT */
#include "api/call/call.h"
#include "host/machine/machine.h"
#include "host/reader/reader.h"
#include "netlist/board/board.h"
#include "netlist/part/part.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Opens one arm of the shell's `case`, whose words follow. */
static void begin_words(const char *kind, const char *name)
{
    printf("    '%s%s%s') echo '", kind, *name ? " " : "", name);
}

static void end_words(void)
{
    puts("' ;;");
}

static void put_option_names(const struct option_group *group)
{
    for (const struct option_desc *option = group->options; option->name; option++)
        printf(" --%s", option->name);
}

/* An option that takes a value has words: its choices, or the value's name in angle brackets. */
static void put_option_values(const struct command *command, const struct option_group *group)
{
    for (const struct option_desc *option = group->options; option->name; option++) {
        if (!option->value && !option->choices)
            continue;
        if (option->letter)
            printf("    '%s -%c') ;&\n", command->name, option->letter);
        printf("    '%s --%s') echo '", command->name, option->name);
        if (option->value)
            printf("<%s>", option->value);
        for (size_t i = 0; option->choices && option->choices[i]; i++)
            printf(" %s", option->choices[i]);
        end_words();
    }
}

static void put_command(const struct command *command)
{
    begin_words("operands", command->name);
    fputs(command->operands ? command->operands : "", stdout);
    end_words();
    begin_words("options", command->name);
    for (size_t i = 0; command->options && command->options[i]; i++)
        put_option_names(command->options[i]);
    put_option_names(&common_options);
    end_words();
    for (size_t i = 0; command->options && command->options[i]; i++)
        put_option_values(command, command->options[i]);
}

static void put_commands(void)
{
    begin_words("commands", "");
    for (const struct command *const *command = all_commands; *command; command++)
        printf(" %s", (*command)->name);
    end_words();
    for (const struct command *const *command = all_commands; *command; command++)
        put_command(*command);
}

static void put_hosts(void)
{
    char name[HOST_NAME_SIZE];
    begin_words("hosts", "");
    for (size_t i = 0; host_shipped_name(i, name); i++)
        printf(" %s", name);
    end_words();
    begin_words("add-ons", "");
    for (size_t i = 0; host_shipped_name(i, name); i++) {
        struct host_desc *host = host_load(&(struct host_choice){.name = name}, &(struct diag){0});
        for (const char *const *add_on = host->add_ons; *add_on; add_on++)
            printf(" %s", *add_on);
        host_destroy(host);
    }
    end_words();
}

static bool put_boards(struct diag *diag)
{
    char name[BOARD_NAME_SIZE];
    begin_words("boards", "");
    for (size_t i = 0; board_shipped_name(i, name); i++)
        printf(" %s", name);
    end_words();
    for (size_t i = 0; board_shipped_name(i, name); i++) {
        struct board *board = board_load(name, NULL, diag);
        if (!board)
            return false;
        begin_words("revisions", name);
        for (size_t k = 0; k < board_info(board)->revision_count; k++)
            printf(" %s", board_info(board)->revisions[k].name);
        end_words();
        board_destroy(board);
    }
    return true;
}

static bool put_parts(struct diag *diag)
{
    struct library *library = library_create();
    size_t count = 0;
    const struct library_entry *entries = library_list(library, &count, diag);
    bool ok = entries != NULL;
    begin_words("parts", "");
    for (size_t i = 0; ok && i < count; i++) {
        for (size_t k = 0; k < entries[i].type_count; k++)
            printf(" %s", entries[i].types[k]);
    }
    end_words();
    library_destroy(library);
    return ok;
}

static bool put_script(const char *path, struct diag *diag)
{
    FILE *script = fopen(path, "r");
    if (!script)
        return diag_fail(diag, "cannot read %s", path);
    for (int byte; (byte = getc(script)) != EOF;)
        putchar(byte);
    fclose(script);
    return true;
}

int main(int argc, char **argv)
{
    if (argc != 2)
        return EXIT_FAILURE;
    struct diag diag = {0};
    puts("# Bash completion for sideport. The words are generated from its own tables.\n"
         "_sideport_words() {\n    case $1 in");
    put_commands();
    put_hosts();
    bool ok = put_boards(&diag) && put_parts(&diag);
    puts("    esac\n}\n");
    if (!ok || !put_script(argv[1], &diag)) {
        fprintf(stderr, "%s\n", diag.message);
        return EXIT_FAILURE;
    }
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
