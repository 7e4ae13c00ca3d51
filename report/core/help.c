#include "report/core/core.h"

#include <string.h>

enum {
    HELP_COLUMN = 28,
    NARROW_HELP_COLUMN = 6, /* where the usual one would leave less than half the width */
};

void report_version(struct report *report, const char *version)
{
    print(report, "sideport %s\n", version);
    result_add_text(report->json, "version", version);
}

void report_overview(struct report *report, const struct usage *commands, size_t count)
{
    print_wrapped(report, STYLE_PLAIN, 0, HELP_PURPOSE);
    print(report, "\nusage: sideport COMMAND [OPTIONS]\n\n");
    cJSON *list = cJSON_AddObjectToObject(report->json, "commands");
    struct table table = {.indent = 2};
    for (size_t i = 0; i < count; i++) {
        table_row(&table, "%s\t%s", commands[i].name, commands[i].summary);
        result_add_text(list, commands[i].name, commands[i].summary);
    }
    table_print(report, &table);
    print_gap(report);
    print_wrapped(report, STYLE_PLAIN, 0,
                  "`sideport COMMAND --help` gives options and examples; `sideport --version` the "
                  "version.\n" HELP_CONVENTIONS
                  "\nThe exit status is 0 if all is well, 1 if the card failed, and 2 if the "
                  "command or a file was wrong.");
}

char *help_option_form(const struct option_desc *option)
{
    struct strbuf form = {0};
    if (option->letter)
        strbuf_printf(&form, "-%c, ", option->letter);
    strbuf_printf(&form, "--%s", option->name);
    if (option->value)
        strbuf_printf(&form, " %s", option->value);
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        strbuf_printf(&form, "%c%s", i ? '|' : ' ', option->choices[i]);
    return strbuf_take(&form);
}

static void describe_option(struct report *report, const struct option_desc *option, cJSON *list)
{
    const char *form = report_keep(report, help_option_form(option));
    unsigned column = report->columns < 2 * HELP_COLUMN ? NARROW_HELP_COLUMN : HELP_COLUMN;
    if (strlen(form) + 4 > column)
        print(report, "  %s\n%*s", form, (int)column, "");
    else
        print(report, "  %-*s", (int)column - 2, form);
    print_wrapped(report, STYLE_PLAIN, column, "%s%s", option->help,
                  option->repeats ? " (repeatable)" : "");
    result_add_text(list, form, option->help);
}

static void add_option(cJSON *entry, const struct option_desc *option)
{
    result_add_text(entry, "name", option->name);
    result_add_text(entry, "letter", option->letter ? (char[]){option->letter, '\0'} : NULL);
    result_add_text(entry, "value", option->value);
    cJSON *choices = result_list(entry, "choices");
    for (size_t i = 0; option->choices && option->choices[i]; i++)
        result_append_text(choices, option->choices[i]);
    cJSON_AddBoolToObject(entry, "repeats", option->repeats);
    result_add_text(entry, "help", option->help);
}

static void add_group(cJSON *entry, const struct option_group *group)
{
    result_add_text(entry, "title", group->title);
    cJSON *options = result_list(entry, "options");
    for (const struct option_desc *option = group->options; option->name; option++)
        add_option(result_append_object(options), option);
}

static void add_usage(cJSON *json, struct usage command)
{
    result_add_text(json, "operands", command.operands);
    result_add_text(json, "summary", command.summary);
    result_add_text(json, "description", command.description);
    cJSON_AddBoolToObject(json, "takes_board", command.takes_card);
    cJSON *groups = result_list(json, "groups");
    for (size_t i = 0; command.options && command.options[i]; i++)
        add_group(result_append_object(groups), command.options[i]);
}

static void describe_group(struct report *report, const struct option_group *group, cJSON *list)
{
    print_styled(report, STYLE_BOLD, "\n%s:\n", group->title);
    for (const struct option_desc *option = group->options; option->name; option++)
        describe_option(report, option, list);
}

void report_usage(struct report *report, struct usage command, const struct option_group *common)
{
    print(report, "usage: sideport %s %s%s[OPTIONS]\n\n", command.name,
          command.operands ? command.operands : "", command.operands ? " " : "");
    print_wrapped(report, STYLE_PLAIN, 0, "%s.", command.summary);
    if (command.description) {
        print_gap(report);
        print_paragraphs(report, STYLE_PLAIN, 0, command.description);
    }

    cJSON *list = cJSON_AddObjectToObject(report->json, "options");
    for (size_t i = 0; command.options && command.options[i]; i++)
        describe_group(report, command.options[i], list);
    describe_group(report, common, list);

    cJSON *examples = cJSON_AddArrayToObject(report->json, "examples");
    print_styled(report, STYLE_BOLD, "\nExample%s:\n", command.examples[1] ? "s" : "");
    for (const char *const *example = command.examples; *example; example++) {
        print(report, "  sideport %s\n", *example);
        result_append_text(examples, *example);
    }
    add_usage(report->json, command);
}

void report_add_advice(struct diag *diag)
{
    static const char *const advice[] = {
        [DIAG_NO_PART_TYPE] = "\"sideport parts\" lists the known types, and docs/parts.md tells "
                              "how to add one",
        [DIAG_NO_BOARD] = "\"sideport boards\" lists the shipped boards",
    };
    if (diag->cause == DIAG_OTHER)
        return;
    bool asks = diag->message[strlen(diag->message) - 1] == '?';
    struct diag_place place = diag->place;
    place.tail += strlen(asks ? " " : ". ") + strlen(advice[diag->cause]);
    diag_fail(diag, "%s%s %s", diag->message, asks ? "" : ".", advice[diag->cause]);
    diag->place = place;
}
