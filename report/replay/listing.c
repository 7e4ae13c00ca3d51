#include "report/replay/listing.h"

enum {
    BRIEF_ROWS = 48,
    MOST_IN_JSON = 100000,
};

static void append_hex(struct strbuf *out, unsigned value, unsigned unknown, unsigned digits)
{
    while (digits--) {
        unsigned shift = 4 * digits;
        strbuf_append_char(out,
                           "0123456789ABCDEF?"[unknown >> shift & 15 ? 16 : value >> shift & 15]);
    }
}

void append_cycle(struct strbuf *out, const struct captured_cycle *cycle)
{
    strbuf_printf(out, "%s ", cycle_kind_name(cycle->kind));
    if (cycle->address_unknown != UINT16_MAX) {
        append_hex(out, cycle->address, cycle->address_unknown, 4);
        strbuf_append(out, " = ");
    }
    if (cycle->data_unknown == 0 || cycle->data_unknown == UINT8_MAX) {
        append_hex(out, cycle->data, cycle->data_unknown, 2);
        return;
    }
    for (unsigned bit = 8; bit--;)
        strbuf_append_char(out, "01?"[cycle->data_unknown >> bit & 1 ? 2 : cycle->data >> bit & 1]);
}

struct short_text format_capture_time(ps_t time)
{
    return format_fixed((double)time / PS_PER_US, 3);
}

static void add_cycle_list(struct report *report, const struct captured_cycles *cycles, size_t most)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "bus_cycles");
    for (size_t i = 0; i < cycles->count && i < most; i++) {
        const struct captured_cycle *cycle = &cycles->items[i];
        cJSON *entry = result_append_object(list);
        result_add_ns(entry, "ns", cycle->from);
        result_add_text(entry, "kind", cycle_kind_name(cycle->kind));
        result_add_number_if(entry, "address", cycle->address, !cycle->address_unknown);
        result_add_number_if(entry, "data", cycle->data, !cycle->data_unknown);
    }
}

static bool next_instruction(struct instruction_cursor *cursor,
                             struct captured_instruction *instruction)
{
    return cursor->cycles->protocol->next_instruction(cursor, instruction);
}

/* Returns how many there are, listed or not. */
static size_t add_instruction_list(struct report *report, const struct captured_cycles *cycles,
                                   size_t most)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "instructions");
    struct instruction_cursor cursor = {.cycles = cycles};
    size_t count = 0;
    for (struct captured_instruction found; next_instruction(&cursor, &found);) {
        if (count++ >= most)
            continue;
        const struct captured_cycle *cycle = &cycles->items[found.cycle];
        cJSON *entry = result_append_object(list);
        result_add_ns(entry, "ns", cycle->from);
        result_add_number_if(entry, "pc", cycle->address, !cycle->address_unknown);
        result_add_text(entry, "text", found.text);
        cJSON *bytes = cJSON_AddArrayToObject(entry, "bytes");
        for (unsigned i = 0; i < found.length; i++)
            result_append_number(bytes, found.bytes[i]);
    }
    return count;
}

/* Rows are printed as they come, since there may be millions. */
static void print_row(struct report *report, ps_t time, struct strbuf *rest)
{
    print(report, "%12s  %s\n", format_capture_time(time).text,
          rest->data ? text_trim(rest->data) : "");
    strbuf_finish(rest);
}

static void print_instruction(struct report *report, const struct captured_cycles *cycles,
                              const struct captured_instruction *found)
{
    const struct captured_cycle *first = &cycles->items[found->cycle];
    struct strbuf row = {0};
    append_hex(&row, first->address, first->address_unknown, 4);
    strbuf_append(&row, "  ");
    for (unsigned i = 0; i < found->length; i++)
        strbuf_printf(&row, "%02X", found->bytes[i]);
    strbuf_printf(&row, "%*s%-18s", 2 * (int)(Z80_LONGEST_INSTRUCTION + 1 - found->length), "",
                  found->text);
    size_t own = found->cycle + (found->length ? found->length : first->kind == CYCLE_FETCH);
    const char *separator = "";
    for (size_t i = own; i < cycles->count && i < own + 4; i++) {
        const struct captured_cycle *cycle = &cycles->items[i];
        if (cycle->kind == CYCLE_FETCH || (cycle->kind == CYCLE_ACKNOWLEDGE && cycle != first))
            break;
        strbuf_append(&row, separator);
        append_cycle(&row, cycle);
        separator = ", ";
    }
    print_row(report, first->from, &row);
}

static void print_instructions(struct report *report, const struct captured_cycles *cycles,
                               size_t most)
{
    print_styled(report, STYLE_BOLD, "\n%12s  PC    Bytes     Instruction       Cycles\n",
                 "Time, us");
    struct instruction_cursor cursor = {.cycles = cycles};
    for (struct captured_instruction found; most && next_instruction(&cursor, &found); most--)
        print_instruction(report, cycles, &found);
}

static void print_cycles(struct report *report, const struct captured_cycles *cycles, size_t most)
{
    print_styled(report, STYLE_BOLD, "\n%12s  Cycle\n", "Time, us");
    struct instruction_cursor cursor = {.cycles = cycles};
    struct captured_instruction found;
    bool more = next_instruction(&cursor, &found);
    for (size_t i = 0; i < cycles->count && i < most; i++) {
        struct strbuf row = {0};
        append_cycle(&row, &cycles->items[i]);
        if (more && found.cycle == i) {
            strbuf_printf(&row, "%*s%s", (int)(30 - row.length), "", found.text);
            more = next_instruction(&cursor, &found);
        }
        print_row(report, cycles->items[i].from, &row);
    }
}

static void print_listing(struct report *report, const struct captured_cycles *cycles,
                          size_t instructions, enum capture_listing listing)
{
    bool by_cycle = listing == LISTING_CYCLES || instructions == 0;
    size_t rows = by_cycle ? cycles->count : instructions;
    size_t most = listing == LISTING_BRIEF ? BRIEF_ROWS : SIZE_MAX;
    if (!report->text_outlet.wanted || listing == LISTING_NONE || rows == 0)
        return;
    if (by_cycle)
        print_cycles(report, cycles, most);
    else
        print_instructions(report, cycles, most);
    if (rows > most)
        print(report, "... and %zu more; --list %s shows all.\n", rows - most,
              by_cycle ? "cycles" : "instructions");
}

void report_cycles(struct report *report, const struct captured_cycles *cycles,
                   enum capture_listing listing)
{
    const size_t *counts = cycles->of_kind;
    cJSON *totals = cJSON_AddObjectToObject(report->json, "cycles");
    for (enum cycle_kind kind = 0; kind < CYCLE_ACKNOWLEDGE; kind++)
        result_add_count(totals, cycle_kind_name(kind), counts[kind]);
    result_add_count(report->json, "acknowledges", counts[CYCLE_ACKNOWLEDGE]);

    size_t most = report->json_outlet.wanted && listing != LISTING_NONE ? MOST_IN_JSON : 0;
    size_t instructions = add_instruction_list(report, cycles, most);
    result_add_count(report->json, "instruction_count", instructions);
    add_cycle_list(report, cycles, most);
    cJSON_AddBoolToObject(report->json, "lists_complete", cycles->count <= most);

    print_listing(report, cycles, instructions, listing);
    print_gap(report);
    print_wrapped(report, STYLE_PLAIN, 0,
                  "Cycles: %zu fetch, %zu read, %zu write, %zu in, %zu out, %zu acknowledge. "
                  "Instructions: %zu.",
                  counts[CYCLE_FETCH], counts[CYCLE_READ], counts[CYCLE_WRITE], counts[CYCLE_IN],
                  counts[CYCLE_OUT], counts[CYCLE_ACKNOWLEDGE], instructions);
    print_gap(report);
}
