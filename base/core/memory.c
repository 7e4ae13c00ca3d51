
#include "base/text/text.h"

#include <stdint.h>
#include <string.h>

static _Thread_local void (*thread_way_out)(void);

void on_out_of_memory(void (*way_out)(void))
{
    thread_way_out = way_out;
}

void out_of_memory(void)
{
    if (thread_way_out)
        thread_way_out();
    __builtin_trap();
}

size_t must_multiply(size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total > PTRDIFF_MAX)
        out_of_memory();
    return total;
}

void *must_alloc(size_t count, size_t size)
{
    const size_t total = must_multiply(count, size);
    void *memory = calloc(total ? total : 1, 1);
    if (!memory)
        out_of_memory();
    return memory;
}

void *must_realloc(void *memory, size_t count, size_t size)
{
    const size_t total = must_multiply(count, size);
    void *moved = realloc(memory, total ? total : 1);
    if (!moved)
        out_of_memory();
    return moved;
}

void *must_copy(const void *data, size_t count, size_t size)
{
    void *copy = must_alloc(count, size);
    if (count > 0)
        memcpy(copy, data, count * size);
    return copy;
}

char *must_strdup(const char *text)
{
    return must_copy(text, strlen(text) + 1, 1);
}

char *must_strndup(const char *text, size_t length)
{
    length = text_length_within(text, length);
    return memcpy(must_alloc(length + 1, 1), text, length);
}

char *must_vformat(const char *format, va_list arguments)
{
    struct strbuf buffer = {0};
    strbuf_vprintf(&buffer, format, arguments);
    return strbuf_take(&buffer);
}

char *must_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = must_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void *array_grow(void *items, size_t count, size_t size)
{
    const bool full = (count & (count - 1)) == 0;
    if (full)
        items = must_realloc(items, count ? 2 * count : 1, size);
    memset((char *)items + count * size, 0, size);
    return items;
}
