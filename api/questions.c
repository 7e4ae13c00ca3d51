/* sideport.h: questions and their results. */
#include "api/questions.h"

#include "api/call/command_list.h"
#include "api/call/help.h"
#include "api/call/options.h"
#include "api/cards.h"
#include "api/guard.h"
#include "report/core/json_stream.h"
#include "report/core/print.h"

#include <string.h>

struct rendering {
    const char *form;
    char *text;
};

struct sideport_result {
    struct call *call;
    enum sideport_status status;
    struct rendering *renderings; /* of the answer's own forms, each made when first asked for */
    size_t rendering_count;
    char *value;
};

bool call_prepare(struct call *call, const sideport_card *card, const char *const *operands,
                  const char *const *options)
{
    if (card && !card_lend(card, call))
        return false;
    call_add_operands(call, operands);
    return call_add_options(call, options) && call_complete(call);
}

sideport_result *result_create(struct call *call, enum sideport_status status)
{
    if (status == SIDEPORT_BAD_INPUT) {
        call_fail(call);
        cJSON_AddStringToObject(call->report->json, "error", call->diag.message);
    }
    report_write_json(call->report);
    sideport_result *result = must_alloc(1, sizeof *result);
    *result = (sideport_result){.call = call, .status = status};
    return result;
}

struct ask_request {
    sideport_context *context;
    const char *question;
    const sideport_card *card;
    const char *const *operands, *const *options;
    sideport_result *result;
};

static enum sideport_status give_help(struct call *call, const char *name)
{
    const struct command *command = name ? command_find(name, &call->diag) : NULL;
    if (command)
        help_command(call->report, command);
    else if (!name)
        help_overview(call->report);
    return name && !command ? SIDEPORT_BAD_INPUT : SIDEPORT_OK;
}

static enum sideport_status answer(struct call *call, const struct ask_request *request)
{
    if (!request->question) {
        help_overview(call->report);
        diag_fail(&call->diag, "no command given");
        return SIDEPORT_BAD_INPUT;
    }
    if (strcmp(request->question, "help") == 0)
        return give_help(call, request->operands ? request->operands[0] : NULL);
    if (strcmp(request->question, "version") == 0) {
        print(call->report, "sideport %s\n", sideport_version());
        cJSON_AddStringToObject(call->report->json, "version", sideport_version());
        return SIDEPORT_OK;
    }
    call->command = command_find(request->question, &call->diag);
    if (!call->command || !call_prepare(call, request->card, request->operands, request->options))
        return SIDEPORT_BAD_INPUT;
    enum sideport_status status = call->command->run(call);
    if (!call->context->cancelled || call->heeds_cancel)
        return status;
    /* Half a survey would read like a whole one. */
    report_discard(call->report);
    diag_fail(&call->diag, "interrupted before %s had an answer", call->command->name);
    return SIDEPORT_BAD_INPUT;
}

static bool ask(void *data)
{
    struct ask_request *request = data;
    struct call *call = call_create(request->context);
    request->result = result_create(call, answer(call, request));
    return true;
}

sideport_result *sideport_ask(sideport_context *context, const char *question,
                              const sideport_card *card, const char *const *operands,
                              const char *const *options)
{
    struct ask_request request = {context, question, card, operands, .options = options};
    api_enter(context, ask, &request);
    return request.result;
}

bool sideport_option_takes_value(const char *question, const char *option)
{
    const struct command *command = command_named(question);
    const struct option_desc *found = command ? command_find_option(command, option) : NULL;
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
        return context_refuse(request->result->call->context,
                              "this result kept no report, as sideport_on_report was in force");
    request->text = strbuf_text(&outlet->kept);
    return true;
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
    bool has_forms = call->answer.render && result->status != SIDEPORT_BAD_INPUT;
    diag_fail(&call->diag, "this result has no form \"%s\"", request->name);
    if (!has_forms || !call->answer.render(call->answer.data, request->name, &text)) {
        strbuf_finish(&text);
        return call_fail(call);
    }
    struct rendering made = {arena_strdup(&call->arena, request->name), strbuf_take(&text)};
    *ARRAY_PUSH(result->renderings, result->rendering_count) = made;
    request->text = made.text;
    return true;
}

/* As in a JSON Pointer, ~1 in a key stands for a slash and ~0 for a tilde. */
static const cJSON *step_into(const cJSON *node, const char **path)
{
    struct strbuf key = {0};
    for (++*path; **path && **path != '/'; ++*path) {
        bool is_escape = **path == '~' && ((*path)[1] == '0' || (*path)[1] == '1');
        strbuf_append_char(&key, !is_escape ? **path : *++*path == '1' ? '/' : '~');
    }
    const char *name = strbuf_text(&key);
    size_t digits = strspn(name, "0123456789");
    if (!cJSON_IsArray(node))
        node = cJSON_GetObjectItemCaseSensitive(node, name);
    else if (digits > 0 && digits < 10 && !name[digits])
        node = cJSON_GetArrayItem(node, (int)strtol(name, NULL, 10));
    else
        node = NULL;
    strbuf_finish(&key);
    return node;
}

static bool find_value(void *data)
{
    struct text_request *request = data;
    sideport_result *result = request->result;
    struct call *call = result->call;
    const cJSON *node = call->report->json;
    const char *path = request->name;
    while (node && *path == '/')
        node = step_into(node, &path);
    if (!node || *path) {
        diag_fail(&call->diag, "this result has nothing at \"%s\"", request->name);
        return call_fail(call);
    }
    char *value = cJSON_IsString(node) ? must_strdup(node->valuestring) : json_spell(node);
    free(result->value);
    request->text = result->value = value;
    return true;
}

static const char *look_up(sideport_result *result, bool (*find)(void *), const char *name)
{
    struct text_request request = {result, .name = name};
    if (result)
        api_enter(result->call->context, find, &request);
    return request.text;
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
    for (size_t i = 0; i < result->rendering_count; i++)
        free(result->renderings[i].text);
    free(result->renderings);
    free(result->value);
    call_release(result->call);
    free(result);
}
