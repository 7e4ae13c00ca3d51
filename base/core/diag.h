/* The one message that explains why an operation failed. The library fills it; cli prints it. */
#ifndef SIDEPORT_BASE_CORE_DIAG_H
#define SIDEPORT_BASE_CORE_DIAG_H

#include <stdarg.h>
#include <stdbool.h>

/* To MinGW's GCC, plain `printf` means Microsoft's formats, which we do not use. */
#if defined __MINGW32__ && !defined __clang__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#endif

/* The failures that a caller treats in their own way. None may go by a message's words. */
enum diag_cause {
    DIAG_OTHER,
    DIAG_NO_PART_TYPE,
    DIAG_NO_BOARD,
};

struct diag {
    char message[1024];    /* "file:line:column: cause; likely fix"; empty until something fails */
    enum diag_cause cause; /* diag_fail makes it DIAG_OTHER, and diag_prefix keeps it */
};

/* All return false, so that a caller can write `return diag_fail(...)`. */
bool diag_fail(struct diag *diag, const char *format, ...) PRINTF_LIKE(2, 3);
bool diag_vfail(struct diag *diag, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Puts "<text>: " before the present message, to say where the failure lay. */
bool diag_prefix(struct diag *diag, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
