#include "os/system/wide_windows.h"

#include "base/text/text.h"

#include <errno.h>
#include <io.h>

enum {
    LONGEST_PLAIN_PATH = MAX_PATH - 13 /* a folder must leave room for an 8.3 name */
};

wchar_t *wide_from_utf8(const char *text)
{
    const int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = must_alloc((size_t)count + 1, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *wide_to_utf8(const wchar_t *text)
{
    const int count = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = must_alloc((size_t)count + 1, 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, count, NULL, NULL);
    return narrow;
}

wchar_t *wide_path(const char *path)
{
    wchar_t *given = wide_from_utf8(path);
    const DWORD count = GetFullPathNameW(given, 0, NULL, NULL);
    wchar_t *full = must_alloc((size_t)count + 1, sizeof *full);
    const DWORD length = GetFullPathNameW(given, count, full, NULL);
    free(given);
    if (length <= LONGEST_PLAIN_PATH || wcsncmp(full, L"\\\\?\\", 4) == 0)
        return full;
    char *plain = wide_to_utf8(full);
    char *marked = text_starts_with(plain, "\\\\") ? must_format("\\\\?\\UNC%s", plain + 1)
                                                   : must_format("\\\\?\\%s", plain);
    free(full);
    full = wide_from_utf8(marked);
    free(marked);
    free(plain);
    return full;
}

HANDLE windows_handle(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor); /* NOLINT(performance-no-int-to-ptr) */
}

static int errno_of(DWORD error)
{
    switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_NOT_READY:
        return ENOENT;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        return EEXIST;
    case ERROR_ACCESS_DENIED:
        return EACCES;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
        return EBUSY;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_DIR_NOT_EMPTY:
        return ENOTEMPTY;
    case ERROR_DIRECTORY:
        return ENOTDIR;
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
        return EILSEQ;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_BAD_EXE_FORMAT:
        return ENOEXEC;
    default:
        return EIO;
    }
}

bool windows_result(bool succeeded)
{
    if (!succeeded)
        errno = errno_of(GetLastError());
    return succeeded;
}
