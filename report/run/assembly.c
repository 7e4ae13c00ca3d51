/* What a source assembled to. */
#include "report/run/run.h"

static void add_source_place(cJSON *object, struct source_place place)
{
    result_add_text(object, "file", place.path);
    result_add_count(object, "line", place.line);
}

static void add_lines(cJSON *list, const struct assembly *assembly)
{
    for (size_t i = 0; i < assembly->span_count; i++) {
        const struct source_span *span = &assembly->spans[i];
        cJSON *entry = result_append_object(list);
        add_source_place(entry, span->place);
        result_add_count(entry, "address", span->first);
        cJSON *bytes = cJSON_AddArrayToObject(entry, "bytes");
        for (uint32_t at = span->first; at <= span->last; at++)
            result_append_number(bytes, assembly->bytes[at - assembly->origin]);
        if (span->call.line != span->place.line || span->call.path != span->place.path)
            add_source_place(cJSON_AddObjectToObject(entry, "call"), span->call);
    }
}

static void report_labels(struct report *report, const struct labels *labels)
{
    cJSON *list = cJSON_AddArrayToObject(report->json, "labels");
    struct table table = {.heading = "Address\tLabel"};
    for (size_t i = 0; i < labels->count; i++) {
        const struct program_symbol *symbol = &labels->items[i];
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "name", symbol->name);
        result_add_count(entry, "value", symbol->value);
        cJSON_AddBoolToObject(entry, "constant", !symbol->is_label);
        if (symbol->is_label)
            table_row(&table, "%04X\t%s", symbol->value, symbol->name);
    }
    print_gap(report);
    table_print(report, &table);
}

void report_assembly(struct report *report, const struct program *program)
{
    const struct assembly *assembly = program->assembly;
    print(report, "%s gives %zu byte%s, at %04X-%04zX. The program starts at %04X.\n",
          program->name, program->size, plural(program->size), program->origin,
          program->origin + program->size - 1, program->entry);
    result_add_text(report->json, "file", program->name);
    result_add_count(report->json, "origin", program->origin);
    result_add_count(report->json, "size", program->size);
    result_add_count(report->json, "entry", program->entry);
    result_add_texts(report->json, "includes", program->includes, program->include_count);
    cJSON *warnings = cJSON_AddArrayToObject(report->json, "warnings");
    for (size_t i = 0; i < assembly->warning_count; i++)
        add_place(result_append_object(warnings), assembly->warnings[i].diag);
    report_labels(report, &program->labels);
    if (report->json_outlet.wanted)
        add_lines(cJSON_AddArrayToObject(report->json, "lines"), assembly);
}
