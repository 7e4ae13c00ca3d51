/* Between our UTF-8 and errno, and Windows' UTF-16 and error codes. Strings are to free. */
#ifndef SIDEPORT_OS_SYSTEM_WIDE_WINDOWS_H
#define SIDEPORT_OS_SYSTEM_WIDE_WINDOWS_H

#define WIN32_LEAN_AND_MEAN
#include <stdbool.h>
#include <windows.h>

wchar_t *wide_from_utf8(const char *text);
char *wide_to_utf8(const wchar_t *text);
/* Absolute, and marked with \\?\ if it is longer than Windows otherwise allows. */
wchar_t *wide_path(const char *path);
HANDLE windows_handle(int descriptor);
/* Returns `succeeded`. If that is false, errno is set from GetLastError. */
bool windows_result(bool succeeded);

#endif
