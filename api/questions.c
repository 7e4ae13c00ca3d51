/* sideport.h: questions and their results. */
#include "api/questions.h"

#include "api/cards.h"

#include <string.h>

struct rendering {
    const char *form;
    const char *text;
};

struct sideport_result {
    struct call *call;
    enum sideport_status status;
    struct rendering *renderings; /* of the answer's own forms, each made when first asked for */
    size_t rendering_count;
    char *value;
};

sideport_result *result_create(struct call *call, bool answered)
{
    if (!answered) {
        call_fail(call);
        report_error(call->report, &call->diag);
    }
    report_write_json(call->report);
    sideport_result *result = must_alloc(1, sizeof *result);
    result->call = call;
    result->status = !answered           ? SIDEPORT_BAD_INPUT
                     : call->card_failed ? SIDEPORT_CARD_FAILED
                                         : SIDEPORT_OK;
    return result;
}

struct ask_request {
    sideport_context *context;
    const char *question;
    const sideport_card *card;
    const char *const *operands, *const *options;
    sideport_result *result;
};

static struct usage usage_of(const struct command *command)
{
    return (struct usage){command->name,
                          command->operands,
                          command->summary,
                          command->description,
                          command->examples,
                          command->options,
                          command->takes_card || command_has_group(command, &board_options)};
}

static bool give_help(struct call *call, const char *name)
{
    if (name) {
        const struct command *command = command_find(name, &call->diag);
        if (command)
            report_usage(call->report, usage_of(command), &common_options);
        return command != NULL;
    }
    struct usage *usages = NULL;
    size_t count = 0;
    for (const struct command *const *command = all_commands; *command; command++)
        *ARRAY_PUSH(usages, count) = usage_of(*command);
    report_overview(call->report, usages, count);
    free(usages);
    return true;
}

static bool answer(struct call *call, const struct ask_request *request)
{
    if (!request->question)
        return give_help(call, NULL) && diag_fail(&call->diag, "no command given");
    if (strcmp(request->question, "help") == 0)
        return give_help(call, request->operands ? request->operands[0] : NULL);
    if (strcmp(request->question, "version") == 0) {
        report_version(call->report, sideport_version());
        return true;
    }
    call->command = command_find(request->question, &call->diag);
    if (!call->command || !call_prepare(call, request->card, request->operands, request->options))
        return false;
    bool answered = call->command->run(call);
    if (!call->context->cancelled || call->heeds_cancel)
        return answered;
    /* Half a survey would read like a whole one. */
    report_discard(call->report);
    return diag_fail(&call->diag, "interrupted before %s had an answer", call->command->name);
}

static bool ask(void *data)
{
    struct ask_request *request = data;
    struct call *call = call_create(request->context, NULL);
    request->result = result_create(call, answer(call, request));
    return true;
}

sideport_result *sideport_ask(sideport_context *context, const char *question,
                              const sideport_card *card, const char *const *operands,
                              const char *const *options)
{
    struct ask_request request = {context, question, card, operands, .options = options};
    return context_enter(context, ask, &request) ? request.result : NULL;
}

bool sideport_option_takes_value(const char *question, const char *option)
{
    const struct command *command = command_named(or_empty(question));
    const struct option_desc *found =
        command ? command_find_option(command, or_empty(option)) : NULL;
    return found && (found->value || found->choices);
}

enum sideport_status sideport_result_status(const sideport_result *result)
{
    return result ? result->status : SIDEPORT_BAD_INPUT;
}

struct text_request {
    sideport_result *result;
    const char *name;
    const char *text;
};

static bool take_kept(struct text_request *request, const struct report_outlet *outlet)
{
    if (!outlet->wanted || outlet->write)
        return diag_fail(&request->result->call->diag,
                         "this result kept no report, as sideport_on_report was in force");
    request->text = strbuf_text(&outlet->kept);
    return true;
}

static void spell_command(struct call *call, struct strbuf *out)
{
    struct query query = {.question = call->command->name};
    struct argument **end = &query.arguments;
    for (size_t i = 0; i < call->operand_count; i++)
        end = argument_insert(end, NULL, call->operands[i], &call->arena);
    for (size_t i = 0; i < call->option_count; i++)
        end =
            argument_insert(end, call->options[i].desc->name, call->options[i].value, &call->arena);
    char *line = shell_spell(&query, SYSTEM_SHELL);
    strbuf_append(out, line);
    free(line);
}

static bool render(sideport_result *result, const char *form, struct strbuf *out)
{
    struct call *call = result->call;
    if (call->command && strcmp(form, "command") == 0) {
        spell_command(call, out);
        return true;
    }
    diag_fail(&call->diag, "this result has no form \"%s\"", form);
    return call->answer.render && result->status != SIDEPORT_BAD_INPUT &&
           call->answer.render(call, form, out);
}

static bool find_report(void *data)
{
    struct text_request *request = data;
    sideport_result *result = request->result;
    struct call *call = result->call;
    if (strcmp(request->name, "text") == 0)
        return take_kept(request, &call->report->text_outlet);
    if (strcmp(request->name, "json") == 0)
        return take_kept(request, &call->report->json_outlet);
    if (strcmp(request->name, "messages") == 0)
        request->text = strbuf_text(&call->report->messages);
    for (size_t i = 0; i < result->rendering_count; i++) {
        if (strcmp(request->name, result->renderings[i].form) == 0)
            request->text = result->renderings[i].text;
    }
    if (request->text)
        return true;

    struct strbuf text = {0};
    if (!render(result, request->name, &text)) {
        strbuf_finish(&text);
        return false;
    }
    struct rendering made = {arena_strdup(&call->arena, request->name),
                             arena_take(&call->arena, &text)};
    *ARRAY_PUSH(result->renderings, result->rendering_count) = made;
    request->text = made.text;
    return true;
}

static bool find_value(void *data)
{
    struct text_request *request = data;
    sideport_result *result = request->result;
    char *value = report_value(result->call->report, request->name);
    if (!value)
        return diag_fail(&result->call->diag, "this result has nothing at \"%s\"", request->name);
    free(result->value);
    request->text = result->value = value;
    return true;
}

static const char *look_up(sideport_result *result, bool (*find)(void *), const char *name)
{
    struct text_request request = {result, .name = or_empty(name)};
    return result && call_enter(result->call, find, &request) ? request.text : NULL;
}

const char *sideport_result_report(sideport_result *result, const char *form)
{
    return look_up(result, find_report, form);
}

const char *sideport_result_value(sideport_result *result, const char *path)
{
    return look_up(result, find_value, path);
}

void sideport_result_destroy(sideport_result *result)
{
    if (!result)
        return;
    free(result->renderings);
    free(result->value);
    call_destroy(result->call);
    free(result);
}
