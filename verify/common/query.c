#include "verify/common/common.h"

struct argument **argument_insert(struct argument **place, const char *option, const char *value,
                                  struct arena *arena)
{
    struct argument argument = {option, value ? arena_strdup(arena, value) : NULL, *place};
    *place = arena_copy(arena, &argument, 1, sizeof argument);
    return &(*place)->next;
}
