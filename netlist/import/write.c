/* Puts the board file together, with its parts and nets in natural order. */
#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "netlist/board/board.h"
#include "netlist/import/bus_signal.h"
#include "netlist/import/labels.h"
#include "netlist/import/layout.h"

#include <string.h>

#define MAX_NET_NAME_BYTES 220
#define MAX_PIN_NAME_BYTES 18 /* with a pad's number, within what a part's definition allows */

struct written_net {
    const struct design_net *net;
    const char *name;
    const char **pins;
    size_t pin_count;
    const char *line; /* the name of the bus line that it carries, or NULL */
};

struct writer {
    struct design *design;
    struct arena *arena;
    cJSON *root;
};

static void put_text(cJSON *object, const char *key, const char *text)
{
    if (text && *text)
        cJSON_AddStringToObject(object, key, text);
}

static void put_string(cJSON *list, const char *text)
{
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
}

/* A section that is written only if it has a member. */
static cJSON *section_of(const struct writer *writer, const char *key)
{
    cJSON *section = cJSON_GetObjectItem(writer->root, key);
    return section ? section : cJSON_AddObjectToObject(writer->root, key);
}

/* NULL where the number is all that there is to say. */
static const char *pin_name(const struct writer *writer, const struct item *item,
                            const struct pad *pad)
{
    if (item->form == FORM_BUS && pad->signal.kind != SIGNAL_NONE)
        return signal_name(writer->arena, pad->signal);
    if (pad->pin)
        return item->part && pad->pin->role == PIN_UNUSED ? pad->pin->number : pad->pin->name;
    bool would_mislead =
        item->form == FORM_BUS && signal_of_pad(writer->design, pad).kind != SIGNAL_NONE;
    if (!pad_has_function(pad) || would_mislead)
        return NULL;
    return label_cut(writer->arena, pad->function, MAX_PIN_NAME_BYTES);
}

/* "pins": ["1:A11 2:A9 ...", "..."] */
static void put_pins(const struct writer *writer, cJSON *object, const struct item *item)
{
    struct strbuf words = {0};
    cJSON *list = cJSON_AddArrayToObject(object, "pins");
    for (size_t i = 0; i < item->pad_count; i++) {
        const struct pad *pad = &item->pads[i];
        const char *name = pin_name(writer, item, pad);
        if (pad->dropped)
            continue;
        if (words.length > LAYOUT_STRING_WIDTH) {
            put_string(list, words.data);
            strbuf_clear(&words);
        }
        strbuf_printf(&words, "%s%s", words.length ? " " : "", pad->number);
        if (name || item->form != FORM_OPAQUE)
            strbuf_printf(&words, ":%s", name ? name : pad->number);
    }
    put_string(list, strbuf_text(&words));
    strbuf_finish(&words);
}

static void put_bus_signals(const struct writer *writer, cJSON *definition, const struct item *item)
{
    cJSON *supplies = cJSON_AddObjectToObject(definition, "supplies");
    cJSON *lines = cJSON_AddArrayToObject(definition, "lines");
    for (const struct pad *pad = item->pads; pad < item->pads + item->pad_count; pad++) {
        const char *name = signal_name(writer->arena, pad->signal);
        if (pad->signal.kind == SIGNAL_LINE)
            put_string(lines, arena_format(writer->arena, "%s = %s", pad->number, name));
        else if (pad->signal.kind == SIGNAL_SUPPLY && !cJSON_HasObjectItem(supplies, name))
            cJSON_AddNumberToObject(supplies, name, pad->signal.volts);
    }
}

static void put_library(const struct writer *writer)
{
    static const enum part_kind kinds[] = {[FORM_CONNECTOR] = PART_OPAQUE,
                                           [FORM_SWITCH] = PART_SWITCH,
                                           [FORM_BUS] = PART_BUS_CONNECTOR};
    const struct design *design = writer->design;
    for (const struct item *item = design->items; item < design->items + design->item_count;
         item++) {
        if (item->form < FORM_CONNECTOR)
            continue;
        cJSON *definition = cJSON_AddObjectToObject(section_of(writer, "library"), item->type);
        put_text(definition, "kind", part_kind_name(kinds[item->form]));
        put_pins(writer, definition, item);
        if (item->form == FORM_BUS)
            put_bus_signals(writer, definition, item);
    }
}

static void put_part(const struct writer *writer, cJSON *parts, const struct item *item)
{
    cJSON *part = cJSON_AddObjectToObject(parts, item->ref);
    put_text(part, "type", item->type);
    put_text(part, "value", item->setting);
    if (item->form == FORM_OPAQUE)
        cJSON_AddTrueToObject(part, "opaque");
    if (item->unfitted)
        cJSON_AddFalseToObject(part, "fitted");
    if (item->form == FORM_OPAQUE || item->renumbered)
        put_pins(writer, part, item);
    put_text(part, "source", item->assumed ? "assumed" : NULL);
    put_text(part, "note", item->note);
}

static void gather_pins(const struct writer *writer, const struct item *item,
                        struct written_net *nets)
{
    enum part_kind kind = item->part ? item->part->kind : PART_OPAQUE;
    bool by_name = kind == PART_DIODE || kind == PART_NPN || kind == PART_PNP;
    for (const struct pad *pad = item->pads; pad < item->pads + item->pad_count; pad++) {
        if (pad->net == NO_NET || pad->dropped)
            continue;
        struct written_net *net = &nets[pad->net];
        *ARRAY_PUSH(net->pins, net->pin_count) =
            arena_format(writer->arena, "%s.%s", item->ref, by_name ? pad->pin->name : pad->number);
        if (pad->signal.kind != SIGNAL_NONE)
            net->line = signal_name(writer->arena, pad->signal);
    }
}

static int compare_by_first_pin(const void *a, const void *b)
{
    return text_compare_natural(((const struct written_net *)a)->pins[0],
                                ((const struct written_net *)b)->pins[0]);
}

/* Named nets come first. */
static int compare_by_name(const void *a, const void *b)
{
    const struct written_net *x = a;
    const struct written_net *y = b;
    int order = (x->name == x->pins[0]) - (y->name == y->pins[0]);
    return order ? order : text_compare_natural(x->name, y->name);
}

/* A net's name must not read as a pin, nor break up in an edit. */
static const char *safe_name(const struct writer *writer, const char *text)
{
    char *name = label_cut(writer->arena, text, MAX_NET_NAME_BYTES);
    for (char *at = name; (at = strpbrk(at, ",;"));)
        *at = '_';
    for (char *dot = name; (dot = strchr(dot, '.')); dot++) {
        *dot = '\0';
        *dot = design_find_item(writer->design, name) ? '_' : '.';
    }
    return name;
}

/* Labels that several sheets use keep their sheet. Other nets are called after a pin. */
static void name_nets(const struct writer *writer, struct written_net *nets, size_t count)
{
    struct map uses = {.ignore_case = true};
    struct map taken = {.ignore_case = true};
    for (size_t i = 0; i < count; i++)
        map_set(&uses, nets[i].net->label, map_get(&uses, nets[i].net->label) == MAP_MISSING);
    for (struct written_net *net = nets; net < nets + count; net++) {
        const char *name = net->net->label;
        if (*name && !map_get(&uses, name) && *net->net->raw == '/')
            name = label_plain(writer->arena, net->net->raw + 1);
        else if (!*name && net->line && map_get(&uses, net->line) == MAP_MISSING)
            name = net->line;
        else if (!*name && net->net->is_fed)
            name = "SUPPLY";
        name = safe_name(writer, name);
        net->name = *name ? name : net->pins[0];
        for (size_t n = (size_t)(net - nets) + 1; !map_add(&taken, net->name, 0); n += count)
            net->name = arena_format(writer->arena, "%s@%zu", name, n);
        if (*net->net->label && strcmp(net->name, name) != 0)
            design_note(
                writer->design, IMPORT_REMARK, net->name,
                "given this name because another net has the same one. The two are not joined");
    }
    map_finish(&uses);
    map_finish(&taken);
}

/* Leaves out a lone pin's net unless someone named it. */
static size_t settle_nets(const struct writer *writer, struct written_net *nets)
{
    size_t count = 0;
    for (size_t i = 0; i < writer->design->net_count; i++) {
        nets[i].net = &writer->design->nets[i];
        if (nets[i].pin_count > (*nets[i].net->label || nets[i].net->is_fed ? 0U : 1U))
            nets[count++] = nets[i];
        else
            free((void *)nets[i].pins);
    }
    qsort(nets, count, sizeof *nets, compare_by_first_pin);
    name_nets(writer, nets, count);
    qsort(nets, count, sizeof *nets, compare_by_name);
    return count;
}

static void put_nets(const struct writer *writer, const struct written_net *nets, size_t count)
{
    cJSON *section = section_of(writer, "nets");
    for (const struct written_net *net = nets; net < nets + count; net++) {
        cJSON *pins = cJSON_AddArrayToObject(section, net->name);
        for (size_t i = 0; i < net->pin_count; i++)
            put_string(pins, net->pins[i]);
        if (net->net->declared)
            cJSON_AddNumberToObject(section_of(writer, "supplies"), net->name, net->net->volts);
    }
}

static void put_heading(const struct writer *writer)
{
    const struct design *design = writer->design;
    char *stem = path_with_extension(path_name(design->path), "");
    put_text(writer->root, "format", BOARD_FORMAT);
    put_text(writer->root, "name", stem);
    put_text(writer->root, "title", design->title);
    put_text(writer->root, "note",
             arena_format(writer->arena, "Imported from %s.", path_name(design->path)));
    free(stem);
}

char *design_write(struct design *design, size_t *part_count, size_t *net_count)
{
    const struct writer writer = {design, &design->arena, cJSON_CreateObject()};
    struct written_net *nets = must_alloc(design->net_count, sizeof *nets);
    put_heading(&writer);
    put_library(&writer);
    cJSON *parts = section_of(&writer, "parts");
    for (size_t i = 0; i < design->item_count; i++) {
        if (design->items[i].form == FORM_OMITTED)
            continue;
        put_part(&writer, parts, &design->items[i]);
        gather_pins(&writer, &design->items[i], nets);
        ++*part_count;
    }
    *net_count = settle_nets(&writer, nets);
    put_nets(&writer, nets, *net_count);
    for (size_t i = 0; i < *net_count; i++)
        free((void *)nets[i].pins);
    free(nets);
    char *text = layout_board(writer.root);
    cJSON_Delete(writer.root);
    return text;
}
