#include "os/terminal/terminal.h"

#include "base/core/memory.h"
#include "os/files/wide_windows.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

enum {
    IMPATIENCE_MS = 2000
};

/* One process has one console and one environment. */
static UINT first_code_page;
static DWORD first_modes[2];
static char **arguments, **variables;

static HANDLE handle_of(FILE *stream)
{
    return (HANDLE)_get_osfhandle(_fileno(stream));
}

/* The console outlives us, and the next program expects it as it was. */
static void restore_console(void)
{
    fflush(stdout);
    fflush(stderr);
    SetConsoleOutputCP(first_code_page);
    SetConsoleMode(handle_of(stderr), first_modes[1]);
    SetConsoleMode(handle_of(stdout), first_modes[0]);
}

static void (*volatile on_interrupt)(void);

/* This runs on a thread of its own. Returning FALSE ends the program. */
static BOOL WINAPI note_interrupt(DWORD event)
{
    static ULONGLONG first_ms;
    if (on_interrupt && !first_ms) {
        first_ms = GetTickCount64();
        on_interrupt();
    }
    /* A window that is being closed ends us when this returns, or after some seconds. */
    if (first_ms && event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        Sleep(INFINITE);
    if (first_ms && GetTickCount64() - first_ms < IMPATIENCE_MS)
        return TRUE;
    SetConsoleOutputCP(first_code_page);
    return FALSE;
}

/* A file or a pipe gets the same bytes as on other systems; only a console gets CR LF. */
static void prepare_stream(FILE *stream, DWORD *first_mode)
{
    if (!GetConsoleMode(handle_of(stream), first_mode)) {
        _setmode(_fileno(stream), _O_BINARY);
        return;
    }
    SetConsoleMode(handle_of(stream), *first_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

char *const *terminal_begin(int argc, char **argv)
{
    (void)argv; /* in the old code page, which lacks most letters */
    prepare_stream(stdout, &first_modes[0]);
    prepare_stream(stderr, &first_modes[1]);
    first_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
    SetConsoleCtrlHandler(note_interrupt, TRUE);

    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &argc);
    if (!wide)
        out_of_memory();
    arguments = must_alloc((size_t)argc + 1, sizeof *arguments);
    for (int i = 1; i < argc; i++)
        arguments[i - 1] = wide_to_utf8(wide[i]);
    LocalFree(wide);
    return arguments;
}

const char *terminal_variable(const char *name)
{
    static size_t count;
    wchar_t *wide = wide_from_utf8(name);
    const wchar_t *value = _wgetenv(wide);
    free(wide);
    if (!value || !*value)
        return NULL;
    return *ARRAY_PUSH(variables, count) = wide_to_utf8(value);
}

const char *terminal_program_path(void)
{
    return terminal_variable("PATH");
}

char *terminal_cache_folder(void)
{
    const char *folder = terminal_variable("LOCALAPPDATA");
    return folder ? must_strdup(folder) : NULL;
}

bool terminal_has_display(void)
{
    return true;
}

bool terminal_takes_codes(FILE *stream)
{
    DWORD mode = 0;
    return GetConsoleMode(handle_of(stream), &mode) && mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING;
}

unsigned terminal_columns(void)
{
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(handle_of(stdout), &screen))
        return 0;
    /* One fewer than there are, since an old console wraps as soon as the last is written. */
    return (unsigned)(screen.srWindow.Right - screen.srWindow.Left);
}

void terminal_catch_interrupt(void (*stop)(void))
{
    on_interrupt = stop;
}
