/* Reads a part's "pins": the numbers that its pins have on this board, as in "1:A11 2:A9". */
#include "base/text/text.h"
#include "netlist/board/data.h"

#include <string.h>

static bool add_pin(const struct board_reader *reader, const cJSON *item, char *word,
                    struct pin_list *list)
{
    char *colon = strchr(word, ':');
    if (colon)
        *colon = '\0';
    const char *name = colon ? colon + 1 : NULL;
    if (!*word || strlen(word) > MAX_PIN_LENGTH ||
        (name && (!*name || strlen(name) > MAX_PIN_LENGTH)))
        return json_fail(
            reader->doc, item, reader->diag,
            "cannot read the pin \"%.40s\"; write NUMBER:NAME, each in at most %d bytes", word,
            MAX_PIN_LENGTH);
    for (size_t i = 0; i < list->count; i++) {
        if (text_equal_nocase(list->numbers[i], word))
            return json_fail(reader->doc, item, reader->diag, "two pins have the number %s", word);
    }
    if (list->count == MAX_PART_PINS)
        return json_fail(reader->doc, item, reader->diag, "a part may have at most %d pins",
                         MAX_PART_PINS);
    list->numbers[list->count] = word;
    list->names[list->count++] = name;
    return true;
}

bool board_read_pins(const struct board_reader *reader, const cJSON *field, struct pin_list *list)
{
    list->count = 0;
    bool is_list = cJSON_IsArray(field);
    for (const cJSON *item = is_list ? field->child : field; item;
         item = is_list ? item->next : NULL) {
        if (!json_expect(reader->doc, item, JSON_STRING, reader->diag))
            return false;
        char *rest = arena_strdup(&reader->board->arena, item->valuestring);
        for (char *word; (word = text_next_word(&rest, " ,\t\n"));) {
            if (!add_pin(reader, item, word, list))
                return false;
        }
    }
    return true;
}

const struct part *board_renumber(struct arena *arena, const struct part *part,
                                  const struct pin_list *list, struct diag *diag)
{
    struct part_pin *pins = arena_copy(arena, part->pins, part->pin_count, sizeof *pins);
    bool numbered[MAX_PART_PINS] = {false};
    for (size_t i = 0; i < list->count; i++) {
        const char *name = list->names[i] ? list->names[i] : list->numbers[i];
        int pin = part_find_pin(part, name);
        if (pin < 0 || numbered[pin]) {
            diag_fail(diag, pin < 0 ? "a %s has no pin %s" : "the %s's pin %s has two numbers",
                      part->type, name);
            return NULL;
        }
        numbered[pin] = true;
        pins[pin].number = list->numbers[i];
    }
    /* The library's number would now mean another pad, or none. */
    for (size_t pin = 0; pin < part->pin_count; pin++) {
        if (!numbered[pin])
            pins[pin].number = pins[pin].role == PIN_UNUSED
                                   ? arena_format(arena, "NC%s", pins[pin].number)
                                   : pins[pin].name;
    }
    struct part *copy = arena_copy(arena, part, 1, sizeof *part);
    copy->pins = pins;
    return copy;
}
