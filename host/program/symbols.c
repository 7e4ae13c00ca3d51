#include "host/program/symbols.h"

#include "base/text/text.h"

#include <stdlib.h>
#include <string.h>

static int compare_symbols(const void *left, const void *right)
{
    const struct program_symbol *a = left;
    const struct program_symbol *b = right;
    return a->value != b->value ? a->value - b->value : strcmp(a->name, b->name);
}

void symbols_sort(struct program_symbol *symbols, size_t count)
{
    if (count > 0)
        qsort(symbols, count, sizeof *symbols, compare_symbols);
}

void symbols_destroy(struct program_symbol *symbols, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(symbols[i].name);
    free(symbols);
}

const struct program_symbol *symbols_find(const struct program_symbol *symbols, size_t count,
                                          const char *name)
{
    const struct program_symbol *other_case = NULL;
    for (size_t i = 0; i < count; i++) {
        const struct program_symbol *symbol = &symbols[i];
        if (strcmp(symbol->name, name) == 0)
            return symbol;
        if (!other_case && text_equal_nocase(symbol->name, name))
            other_case = symbol;
    }
    return other_case;
}
