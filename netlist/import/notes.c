#include "netlist/import/notes.h"

#include "base/text/name_list.h"

#include <string.h>

#define MAX_LISTED_SUBJECTS 24

struct note_group {
    enum import_weight weight;
    const char *text;
    const char **subjects;
    size_t subject_count;
};

void import_notes_vadd(struct import_notes *notes, enum import_weight weight, const char *subject,
                       const char *format, va_list arguments)
{
    char *text = must_vformat(format, arguments);
    if (map_add(&notes->by_text, text, notes->count))
        *ARRAY_PUSH(notes->groups, notes->count) =
            (struct note_group){.weight = weight, .text = arena_strdup(&notes->arena, text)};
    struct note_group *group = &notes->groups[map_get(&notes->by_text, text)];
    if (!group->subject_count || strcmp(group->subjects[group->subject_count - 1], subject) != 0)
        *ARRAY_PUSH(group->subjects, group->subject_count) = arena_strdup(&notes->arena, subject);
    free(text);
}

void import_notes_add(struct import_notes *notes, enum import_weight weight, const char *subject,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    import_notes_vadd(notes, weight, subject, format, arguments);
    va_end(arguments);
}

bool import_notes_have(const struct import_notes *notes, enum import_weight weight)
{
    for (size_t i = 0; i < notes->count; i++) {
        if (notes->groups[i].weight == weight)
            return true;
    }
    return false;
}

static struct import_note copy_note(struct arena *arena, const struct note_group *group)
{
    const char **subjects = arena_alloc(arena, group->subject_count, sizeof *subjects);
    struct name_list list = {.most = MAX_LISTED_SUBJECTS};
    for (size_t i = 0; i < group->subject_count; i++) {
        subjects[i] = arena_strdup(arena, group->subjects[i]);
        name_list_add(&list, subjects[i]);
    }
    char *listed = name_list_take(&list);
    struct import_note note = {
        .weight = group->weight,
        .subjects = subjects,
        .subject_count = group->subject_count,
        .text = arena_strdup(arena, group->text),
        .line = arena_format(arena, "%s: %s", listed, group->text),
    };
    free(listed);
    return note;
}

void import_notes_publish(const struct import_notes *notes, struct import *import)
{
    size_t before = import->note_count;
    struct import_note *all = arena_alloc(&import->arena, before + notes->count, sizeof *all);
    for (size_t i = 0; i < before; i++)
        all[i] = import->notes[i];
    for (size_t i = 0; i < notes->count; i++)
        all[before + i] = copy_note(&import->arena, &notes->groups[i]);
    import->notes = all;
    import->note_count = before + notes->count;
}

void import_notes_finish(struct import_notes *notes)
{
    for (size_t i = 0; i < notes->count; i++)
        free((void *)notes->groups[i].subjects);
    free(notes->groups);
    map_finish(&notes->by_text);
    arena_finish(&notes->arena);
    *notes = (struct import_notes){0};
}
