/* sideport.h: contexts. */
#include "api/call/call.h"
#include "build_config.h"

#include <string.h>

enum {
    DEFAULT_COLUMNS = 100,
    FEWEST_COLUMNS = 40,
    MOST_COLUMNS = 200
};

const char *sideport_version(void)
{
    return SIDEPORT_VERSION;
}

sideport_context *sideport_context_create(void)
{
    sideport_context *context = calloc(1, sizeof *context);
    if (context) {
        context->columns = DEFAULT_COLUMNS;
        context->surroundings.cancelled = &context->cancelled;
    }
    return context;
}

void sideport_context_destroy(sideport_context *context)
{
    if (!context)
        return;
    free((void *)context->trusted);
    arena_finish(&context->settings);
    free(context);
}

/* One of `text`, `number` and `on` says where the value goes; with none it is a trusted folder. */
struct setting {
    const char *name;
    const char **text;
    unsigned *number;
    bool *on;
    int64_t least, most;
};

static bool store(sideport_context *context, const struct setting *setting, const char *value,
                  struct diag *diag)
{
    int64_t number = 0;
    if ((setting->number || setting->on) &&
        !parse_integer(value, setting->least, setting->most, &number, diag))
        return diag_prefix(diag, "%s", setting->name);
    if (setting->number) {
        *setting->number = (unsigned)number;
    } else if (setting->on) {
        *setting->on = number;
    } else if (setting->text) {
        *setting->text = *value ? arena_strdup(&context->settings, value) : NULL;
    } else if (*value) {
        *ARRAY_PUSH(context->trusted, context->trusted_count) =
            arena_strdup(&context->settings, value);
        context->trusted = array_grow(context->trusted, context->trusted_count, sizeof(char *));
        context->surroundings.trusted_folders = context->trusted;
    }
    return true;
}

struct set_request {
    sideport_context *context;
    const char *name, *value;
};

static bool set(void *data)
{
    const struct set_request *request = data;
    sideport_context *context = request->context;
    const struct setting settings[] = {
        {"rom-dir", .text = &context->rom_dir},
        {.name = "trust"},
        {"jobs", .number = &context->jobs, .most = PARALLEL_MAX_JOBS},
        {"program-path", .text = &context->surroundings.program_path},
        {"temp-dir", .text = &context->surroundings.temp_folder},
        {"cache-dir", .text = &context->surroundings.cache_folder},
        {"display", .on = &context->surroundings.has_display, .most = 1},
        {"columns", .number = &context->columns, .least = FEWEST_COLUMNS, .most = MOST_COLUMNS},
        {"colour", .on = &context->colour, .most = 1},
        {"keep-stdout", .on = &context->keeps_stdout, .most = 1},
    };
    struct diag diag = {0};
    struct suggestion near = {.wanted = request->name};
    for (size_t i = 0; i < ARRAY_LENGTH(settings); i++) {
        if (strcmp(settings[i].name, request->name) == 0)
            return store(context, &settings[i], request->value, &diag) ||
                   context_fail(context, diag.message);
        suggest_consider(&near, settings[i].name);
    }
    diag_fail(&diag, "a context has no setting \"%s\"%s", request->name, suggest_hint(&near));
    return context_fail(context, diag.message);
}

bool sideport_context_set(sideport_context *context, const char *name, const char *value)
{
    return context_enter(context, set,
                         &(struct set_request){context, or_empty(name), or_empty(value)});
}

const char *sideport_error(const sideport_context *context)
{
    return context ? context->error : "out of memory";
}

void sideport_on_message(sideport_context *context, sideport_message_fn *hear, void *user)
{
    context->hear_message = hear;
    context->message_user = user;
}

void sideport_on_progress(sideport_context *context, sideport_progress_fn *hear, void *user)
{
    context->hear_progress = hear;
    context->progress_user = user;
}

bool sideport_on_report(sideport_context *context, const char *form, sideport_write_fn *write,
                        void *user)
{
    context->error[0] = '\0';
    bool is_json = strcmp(or_empty(form), "json") == 0;
    if (write && !is_json && strcmp(or_empty(form), "text") != 0)
        return context_refuse(context, "only \"text\" or \"json\" can be handed out as it is made");
    context->write_report = write;
    context->report_user = user;
    context->writes_json = write && is_json;
    return true;
}

void sideport_cancel(sideport_context *context)
{
    context->cancelled = true;
}
