#include "os/system/system.h"

#include "os/system/wide_windows.h"

#include <string.h>

#define FIRST_CRASH_STATUS 0xC0000000

struct child {
    const char *name;
    HANDLE job; /* holds the program and all that it starts, and ends them when it is closed */
    HANDLE process;
    HANDLE pipes[CHILD_STREAMS]; /* our ends */
};

/* A .bat or .cmd will not do, since cmd.exe would parse its arguments. */
char *program_file(const char *path)
{
    char *file = must_format("%s.exe", path);
    if (path_facts(file).kind == PATH_FILE)
        return file;
    free(file);
    return NULL;
}

bool program_fail_missing(const struct process_desc *desc, struct diag *diag)
{
    return diag_fail(diag, "%s.exe was not found; install it, and add its folder to PATH",
                     desc->argv[0]);
}

/* As the C runtime will take it apart: backslashes are doubled only before a quote. */
static wchar_t *command_line(const char *const *argv)
{
    struct strbuf line = {0};
    for (; *argv; argv++) {
        strbuf_append(&line, line.length ? " \"" : "\"");
        size_t backslashes = 0;
        for (const char *at = *argv; *at; at++) {
            if (*at == '"')
                strbuf_repeat(&line, "\\", backslashes + 1);
            backslashes = *at == '\\' ? backslashes + 1 : 0;
            strbuf_append_char(&line, *at);
        }
        strbuf_repeat(&line, "\\", backslashes);
        strbuf_append_char(&line, '"');
    }
    wchar_t *wide = wide_from_utf8(strbuf_text(&line));
    strbuf_finish(&line);
    return wide;
}

static void close_handle(HANDLE handle)
{
    if (handle && handle != INVALID_HANDLE_VALUE)
        CloseHandle(handle);
}

/* `start` says which handles it inherits: with none listed, it gets none. */
static bool create(const char *file, const struct process_desc *desc, DWORD flags,
                   STARTUPINFOEXW *start, PROCESS_INFORMATION *started)
{
    wchar_t *program = wide_path(file);
    wchar_t *line = command_line(desc->argv);
    wchar_t *folder = desc->folder ? wide_path(desc->folder) : NULL;
    start->StartupInfo.cb = sizeof *start;
    const bool created = windows_result(CreateProcessW(
        program, line, NULL, NULL, start->lpAttributeList != NULL,
        flags | EXTENDED_STARTUPINFO_PRESENT, NULL, folder, &start->StartupInfo, started));
    free(folder);
    free(line);
    free(program);
    return created;
}

/* It inherits its three streams alone, and not the pipes of another thread's program. */
static bool create_in_job(struct child *child, const char *file, const struct process_desc *desc,
                          HANDLE streams[1 + CHILD_STREAMS])
{
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    STARTUPINFOEXW start = {.StartupInfo = {.dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = streams[0],
                                            .hStdOutput = streams[1],
                                            .hStdError = streams[2]},
                            .lpAttributeList = must_alloc(size, 1)};
    InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size);
    UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                              (void *)streams, (1 + CHILD_STREAMS) * sizeof *streams, NULL, NULL);
    PROCESS_INFORMATION started;
    const bool created = create(file, desc, CREATE_SUSPENDED | CREATE_NO_WINDOW, &start, &started);
    DeleteProcThreadAttributeList(start.lpAttributeList);
    free(start.lpAttributeList);
    if (!created)
        return false;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    child->process = started.hProcess;
    child->job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(child->job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(child->job, child->process);
    ResumeThread(started.hThread);
    CloseHandle(started.hThread);
    return true;
}

struct child *child_start(const char *file, const struct process_desc *desc)
{
    struct child *child = must_alloc(1, sizeof *child);
    child->name = desc->argv[0];
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE streams[1 + CHILD_STREAMS] = {CreateFileW(L"NUL", GENERIC_READ,
                                                     FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited,
                                                     OPEN_EXISTING, 0, NULL)};
    bool ok = windows_result(streams[0] != INVALID_HANDLE_VALUE);
    for (int i = 0; ok && i < CHILD_STREAMS; i++)
        ok = windows_result(
            CreatePipe(&child->pipes[i], &streams[1 + i], &inherited, CHILD_CHUNK_BYTES));
    ok = ok && create_in_job(child, file, desc, streams);
    for (size_t i = 0; i < ARRAY_LENGTH(streams); i++)
        close_handle(streams[i]);
    if (ok)
        return child;
    child_destroy(child);
    return NULL;
}

/* Whether there was anything. These pipes cannot be waited on. */
static bool collect(HANDLE pipe, struct strbuf *said)
{
    char chunk[CHILD_CHUNK_BYTES];
    DWORD count = 0;
    if (!PeekNamedPipe(pipe, NULL, 0, NULL, &count, NULL) || count == 0 ||
        !ReadFile(pipe, chunk, count < sizeof chunk ? count : sizeof chunk, &count, NULL))
        return false;
    strbuf_append_bytes(said, chunk, count);
    return true;
}

enum child_state child_watch(struct child *child, struct strbuf said[CHILD_STREAMS], int *status,
                             struct diag *diag)
{
    const bool ended = WaitForSingleObject(child->process, 0) != WAIT_TIMEOUT;
    bool spoke = false;
    for (int i = 0; i < CHILD_STREAMS; i++)
        spoke |= collect(child->pipes[i], &said[i]);
    if (!spoke && !ended)
        WaitForSingleObject(child->process, CHILD_WATCH_MS);
    if (spoke || !ended)
        return CHILD_RUNNING;
    DWORD code = FIRST_CRASH_STATUS;
    GetExitCodeProcess(child->process, &code);
    *status = (int)code;
    if (code < FIRST_CRASH_STATUS)
        return CHILD_EXITED;
    diag_fail(diag, "%s crashed or could not start, with Windows' code %lX", child->name, code);
    return CHILD_LOST;
}

/* Its folder can be removed only once it has gone. */
void child_destroy(struct child *child)
{
    if (child->process) {
        TerminateJobObject(child->job, 1);
        TerminateProcess(child->process, 1);
        WaitForSingleObject(child->process, INFINITE);
    }
    close_handle(child->process);
    close_handle(child->job);
    for (int i = 0; i < CHILD_STREAMS; i++)
        close_handle(child->pipes[i]);
    free(child);
}

/* Only cmd.exe could outlive us to remove the folder, and no path is safe from its parsing. */
bool child_detach(const char *file, const struct process_desc *desc, const char *temp_folder)
{
    (void)temp_folder;
    PROCESS_INFORMATION started;
    if (!create(file, desc, CREATE_NO_WINDOW | CREATE_NEW_PROCESS_GROUP, &(STARTUPINFOEXW){0},
                &started))
        return false;
    CloseHandle(started.hThread);
    CloseHandle(started.hProcess);
    return true;
}
