/* Disassembly round an address. */
#include "report/run/run.h"

#include <string.h>

/* Z80 code that is read from a wrong place falls into step within a few instructions. */
#define RUN_UP_BYTES 16

struct line {
    uint16_t address;
    unsigned length;
    int bytes[Z80_LONGEST_INSTRUCTION];
    char text[Z80_TEXT_SIZE]; /* empty if the bytes are not known */
    int target;               /* the address that it names, or -1 */
};

static const char *label_at(const struct labels *labels, int address)
{
    const struct program_symbol *label =
        address < 0 ? NULL : labels_at_or_below(labels, (uint16_t)address);
    return label && label->value == address ? label->name : NULL;
}

static bool surely_begins_line(const struct code_view *view, uint16_t address)
{
    return address == view->address || address == view->pc || label_at(view->labels, address);
}

static int target_of(const uint8_t *bytes, uint16_t address)
{
    struct z80_form form = z80_form_of(bytes);
    const uint8_t *value = bytes + form.values_at;
    if (strchr(form.text, 'w'))
        return value[0] | value[1] << 8;
    return strchr(form.text, 'e') ? displaced((uint16_t)(address + form.length), *value) : -1;
}

/* What would run into a label, or into bytes that are not known, is shown as data. */
static struct line read_line(const struct code_view *view, uint16_t address)
{
    struct line line = {address, .length = 1, .target = -1};
    uint8_t bytes[Z80_LONGEST_INSTRUCTION];
    for (unsigned i = 0; i < Z80_LONGEST_INSTRUCTION; i++) {
        line.bytes[i] = computer_peek(view->computer, (uint16_t)(address + i));
        bytes[i] = (uint8_t)line.bytes[i];
    }
    if (line.bytes[0] < 0)
        return line;
    struct z80_instruction instruction = z80_disassemble(bytes, address);
    bool is_sure = address == view->pc;
    for (unsigned i = 1; i < instruction.length; i++) {
        if (line.bytes[i] < 0 || (!is_sure && surely_begins_line(view, (uint16_t)(address + i)))) {
            snprintf(line.text, sizeof line.text, "DB %02X", bytes[0]);
            return line;
        }
    }
    line.length = instruction.length;
    line.target = target_of(bytes, address);
    memcpy(line.text, instruction.text, sizeof line.text);
    return line;
}

static void show_line(struct report *report, struct table *table, const struct code_view *view,
                      const struct line *line)
{
    const char *label = label_at(view->labels, line->address);
    const char *target = label_at(view->labels, line->target);
    cJSON *entry = result_append_object(result_list(report->json, "code"));
    result_add_count(entry, "address", line->address);
    cJSON *bytes = result_list(entry, "bytes");
    table_row(table, "%c %04X\t", line->address == view->pc ? '>' : ' ', line->address);
    for (unsigned i = 0; i < line->length; i++) {
        int byte = line->bytes[i];
        cJSON_AddItemToArray(bytes, byte < 0 ? cJSON_CreateNull() : cJSON_CreateNumber(byte));
        if (byte < 0)
            table_more(table, "--");
        else
            table_more(table, "%s%02X", i ? " " : "", (unsigned)byte);
    }
    table_more(table, "\t%s%s\t%s%s%s", label ? label : "", label ? ":" : "", line->text,
               target ? "  ; " : "", target ? target : "");
    result_add_text(entry, "text", *line->text ? line->text : NULL);
    result_add_text(entry, "label", label);
    result_add_text(entry, "target", target);
}

void report_code(struct report *report, const struct code_view *view)
{
    struct line *lines = NULL;
    size_t count = 0;
    size_t reach = view->before * Z80_LONGEST_INSTRUCTION + RUN_UP_BYTES;
    size_t at = view->address > reach ? view->address - reach : 0;
    for (; at < view->address; at += lines[count - 1].length)
        *ARRAY_PUSH(lines, count) = read_line(view, (uint16_t)at);
    size_t first = count > view->before ? count - view->before : 0;
    for (at = view->address; at <= UINT16_MAX && count < first + view->lines;
         at += lines[count - 1].length)
        *ARRAY_PUSH(lines, count) = read_line(view, (uint16_t)at);

    struct table table = {0};
    for (size_t i = first; i < count; i++)
        show_line(report, &table, view, &lines[i]);
    print_gap(report);
    table_print(report, &table);
    free(lines);
}
