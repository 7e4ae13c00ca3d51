
#include "base/text/text.h"
#include "os/system/system.h"
#include "os/threads/threads.h"

#include <errno.h>

/* To free. It is absolute, since the program may run in another folder. */
static char *find_program(const struct process_desc *desc, struct diag *diag)
{
    const char *search = desc->surroundings->program_path;
    char *folders = search ? must_strdup(search) : NULL;
    char *file = NULL;
    for (char *rest = folders, *folder; !file && (folder = text_cut(&rest, PATH_LIST_SEPARATOR));) {
        char *absolute = path_real(*folder ? folder : EMPTY_PATH_ENTRY);
        char *path = absolute ? path_join(absolute, desc->argv[0]) : NULL;
        file = path ? program_file(path) : NULL;
        free(path);
        free(absolute);
    }
    free(folders);
    if (!file)
        program_fail_missing(desc, diag);
    return file;
}

bool process_available(const struct process_desc *desc, struct diag *diag)
{
    char *file = find_program(desc, diag);
    const bool found = file != NULL;
    free(file);
    return found;
}

static bool fail_to_start(const struct process_desc *desc, struct diag *diag)
{
    return diag_fail(diag, "cannot start %s: %s", desc->argv[0], system_error_text(errno));
}

static bool may_go_on(const struct process_desc *desc, const struct strbuf *said,
                      int64_t elapsed_ms, struct diag *diag)
{
    if (desc->surroundings->cancelled && *desc->surroundings->cancelled)
        return diag_fail(diag, "interrupted while %s ran", desc->argv[0]);
    if (desc->time_limit_ms && elapsed_ms > desc->time_limit_ms)
        return diag_fail(diag, "%s did not finish within %s, and was stopped", desc->argv[0],
                         format_duration(desc->time_limit_ms * PS_PER_MS).text);
    if (said[0].length + said[1].length > PROCESS_MAX_OUTPUT)
        return diag_fail(diag, "%s printed more than %zu MiB, and was stopped", desc->argv[0],
                         PROCESS_MAX_OUTPUT / MEBIBYTE);
    return true;
}

static void stop(void *child)
{
    child_destroy(child);
}

bool process_run(const struct process_desc *desc, struct process_result *result, struct diag *diag)
{
    *result = (struct process_result){0};
    char *file = find_program(desc, diag);
    struct child *child = file ? child_start(file, desc) : NULL;
    if (file && !child)
        fail_to_start(desc, diag);
    free(file);
    if (!child)
        return false;

    guard_remember(stop, child);
    struct strbuf said[CHILD_STREAMS] = {0};
    const int64_t started_ms = system_milliseconds();
    enum child_state state = CHILD_RUNNING;
    while (state == CHILD_RUNNING &&
           may_go_on(desc, said, system_milliseconds() - started_ms, diag))
        state = child_watch(child, said, &result->status, diag);
    guard_forget(child);
    child_destroy(child);

    if (state == CHILD_EXITED) {
        result->out_size = said[0].length;
        result->out = strbuf_take(&said[0]);
        result->err = strbuf_take(&said[1]);
    }
    for (int i = 0; i < CHILD_STREAMS; i++)
        strbuf_finish(&said[i]);
    return state == CHILD_EXITED;
}

void process_result_finish(struct process_result *result)
{
    free(result->out);
    free(result->err);
    *result = (struct process_result){0};
}

/* A message is one line. */
static const char *join_lines(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (!text_is_space(*at))
            *out++ = *at;
        else if (!text_is_space(at[1]))
            *out++ = ' ';
    }
    *out = '\0';
    return text_trim(text);
}

bool process_check(const struct process_desc *desc, struct diag *diag)
{
    struct process_result result;
    if (!process_run(desc, &result, diag))
        return false;
    const bool ok = result.status == 0;
    if (!ok) {
        const char *said = join_lines(*text_skip_spaces(result.err) ? result.err : result.out);
        diag_fail(diag, "%s failed with status %d%s%s", desc->argv[0], result.status,
                  *said ? ": " : "", said);
    }
    process_result_finish(&result);
    return ok;
}

bool process_detach(const struct process_desc *desc, const char *temp_folder, struct diag *diag)
{
    char *file = find_program(desc, diag);
    const bool started =
        file && (child_detach(file, desc, temp_folder) || fail_to_start(desc, diag));
    free(file);
    return started;
}
