/* Many small allocations, freed at once. An arena starts as {0}; no call returns NULL. */
#ifndef SIDEPORT_BASE_CORE_ARENA_H
#define SIDEPORT_BASE_CORE_ARENA_H

#include "base/core/strbuf.h"

struct arena {
    struct arena_block *blocks;
};

NEVER_NULL void *arena_alloc(struct arena *arena, size_t count, size_t size); /* zeroed */
NEVER_NULL void *arena_copy(struct arena *arena, const void *data, size_t count, size_t size);
NEVER_NULL char *arena_strdup(struct arena *arena, const char *text);
NEVER_NULL char *arena_strndup(struct arena *arena, const char *text, size_t length);
NEVER_NULL char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
NEVER_NULL char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);
/* Moves the buffer's text into the arena, and leaves the buffer empty. */
NEVER_NULL char *arena_take(struct arena *arena, struct strbuf *text);
/* Moves text that the caller would have to free into the arena. */
NEVER_NULL char *arena_adopt(struct arena *arena, char *text);
/* Frees everything and leaves the arena empty, ready for use. */
void arena_finish(struct arena *arena);

/* As ARRAY_PUSH, for an array that the arena frees. Outgrown copies stay until then. */
#define ARENA_PUSH(arena, items, count)                                                            \
    ((items) = arena_grow((arena), (items), (count), sizeof *(items)), &(items)[(count)++])

NEVER_NULL void *arena_grow(struct arena *arena, void *items, size_t count, size_t size);

#endif
