/* Allocation that cannot return NULL: it calls out_of_memory instead. Release with free(). */
#ifndef SIDEPORT_BASE_CORE_MEMORY_H
#define SIDEPORT_BASE_CORE_MEMORY_H

#include "base/core/diag.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#define NEVER_NULL __attribute__((returns_nonnull))

/* Leaves by this thread's way out, which os/threads/guard.h provides. Without one, it traps. */
_Noreturn void out_of_memory(void);
void on_out_of_memory(void (*way_out)(void));

size_t must_multiply(size_t count, size_t size);        /* a size that overflows is out of memory */
NEVER_NULL void *must_alloc(size_t count, size_t size); /* zeroed */
NEVER_NULL void *must_realloc(void *memory, size_t count, size_t size); /* not zeroed */
NEVER_NULL void *must_copy(const void *data, size_t count, size_t size);
NEVER_NULL char *must_strdup(const char *text);
NEVER_NULL char *must_strndup(const char *text, size_t length);
NEVER_NULL char *must_format(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *must_vformat(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/*
 * A growable array is a pointer and a count, which start as NULL and 0. The capacity is implied
 * (a power of two), so the pointer must come from here alone. The count may be lowered freely.
 *
 *     struct pin *pin = ARRAY_PUSH(pins, pin_count);    a new, zeroed last element
 *     *ARRAY_PUSH(names, name_count) = name;
 *
 * Both arguments are evaluated more than once, and a push may move the array.
 */
#define ARRAY_PUSH(items, count)                                                                   \
    ((items) = array_grow((items), (count), sizeof *(items)), &(items)[(count)++])

NEVER_NULL void *array_grow(void *items, size_t count, size_t size);

#endif
