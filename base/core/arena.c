
#include "base/text/text.h"

#include <stdalign.h>
#include <string.h>

enum {
    FIRST_BLOCK_SIZE = 256,
#ifdef __SANITIZE_ADDRESS__ /* a block for each allocation, so that an overrun is seen */
    LARGEST_BLOCK_SIZE = 0,
    SIZE_STEP = 1,
#else
    LARGEST_BLOCK_SIZE = 1 << 18,
    SIZE_STEP = alignof(max_align_t),
#endif
};

struct arena_block {
    struct arena_block *previous;
    size_t size;
    size_t used;
    alignas(max_align_t) unsigned char bytes[];
};

static void add_block(struct arena *arena, size_t needed)
{
    size_t size = arena->blocks ? 2 * arena->blocks->size : FIRST_BLOCK_SIZE;
    if (size > LARGEST_BLOCK_SIZE)
        size = LARGEST_BLOCK_SIZE;
    if (size < needed)
        size = needed;
    /* Not zeroed yet, so that what is never used costs no page of memory. */
    struct arena_block *block = must_realloc(NULL, 1, sizeof *block + size);
    block->previous = arena->blocks;
    block->size = size;
    block->used = 0;
    arena->blocks = block;
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    const size_t needed = (must_multiply(count, size) + SIZE_STEP - 1) / SIZE_STEP * SIZE_STEP;
    if (!arena->blocks || arena->blocks->size - arena->blocks->used < needed)
        add_block(arena, needed);
    void *memory = arena->blocks->bytes + arena->blocks->used;
    arena->blocks->used += needed;
    return memset(memory, 0, needed);
}

void *arena_copy(struct arena *arena, const void *data, size_t count, size_t size)
{
    void *copy = arena_alloc(arena, count, size);
    if (count > 0)
        memcpy(copy, data, count * size);
    return copy;
}

char *arena_strdup(struct arena *arena, const char *text)
{
    return arena_copy(arena, text, strlen(text) + 1, 1);
}

char *arena_strndup(struct arena *arena, const char *text, size_t length)
{
    length = text_length_within(text, length);
    return memcpy(arena_alloc(arena, length + 1, 1), text, length);
}

char *arena_adopt(struct arena *arena, char *text)
{
    char *kept = arena_strdup(arena, text);
    free(text);
    return kept;
}

char *arena_take(struct arena *arena, struct strbuf *text)
{
    return arena_adopt(arena, strbuf_take(text));
}

void *arena_grow(struct arena *arena, void *items, size_t count, size_t size)
{
    if (count == 0)
        return arena_alloc(arena, 1, size);
    if ((count & (count - 1)) == 0)
        items = memcpy(arena_alloc(arena, 2 * count, size), items, count * size);
    memset((char *)items + count * size, 0, size);
    return items;
}

char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
{
    struct strbuf text = {0};
    strbuf_vprintf(&text, format, arguments);
    return arena_take(arena, &text);
}

char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_finish(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *block = arena->blocks;
        arena->blocks = block->previous;
        free(block);
    }
}
