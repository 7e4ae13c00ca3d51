/* sideport ports: where does the card answer, and whom does it collide with? */
#include "verify/ports/ports.h"

#include "api/call/engine.h"
#include "api/call/options.h"
#include "api/call/simulation.h"
#include "api/unsorted/port_map.h"
#include "report/core/assumptions.h"
#include "report/core/findings.h"
#include "report/core/json.h"

#include <string.h>

static const struct option_group ports_options = {
    "Survey",
    OPTIONS({.name = "watch",
             .value = "PIN[=0|1]",
             .repeats = true,
             .help = "list the ports at which this pin is at the level (default 0)"},
            {.name = "high", .value = "HH", .help = "put only this byte on A8-A15 (default: any)"},
            {.name = "memory", .help = "also map the card's answers to memory cycles"}),
};

struct watch_list {
    struct port_watch watches[PORTS_MAX_WATCHES];
    const char *names[PORTS_MAX_WATCHES]; /* the pin, or all that was typed if a pin comes twice */
    size_t count;
    struct arena arena;
};

static bool add_watch(struct watch_list *list, const struct netlist *netlist, const char *given,
                      struct diag *diag)
{
    if (list->count == PORTS_MAX_WATCHES)
        return diag_fail(diag, "at most %d pins can be watched at once", PORTS_MAX_WATCHES);
    struct port_watch *watch = &list->watches[list->count];
    const char *name = given;
    const char *equals = strrchr(given, '=');
    /* A net's own name may hold an equals sign. */
    if (equals && !netlist_find_point(netlist, given, &watch->point, &(struct diag){0})) {
        if (strcmp(equals, "=0") != 0 && strcmp(equals, "=1") != 0)
            return diag_fail(diag, "'%s' must end in =0 or =1, or give no level", given);
        watch->level = equals[1] == '1' ? LEVEL_1 : LEVEL_0;
        name = arena_strndup(&list->arena, given, (size_t)(equals - given));
    }
    if (!netlist_find_point(netlist, name, &watch->point, diag))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0)
            name = arena_format(&list->arena, "%s=%d", name, watch->level == LEVEL_1);
    }
    list->names[list->count++] = name;
    return true;
}

static bool configure(struct ports_config *config, struct watch_list *list, struct call *call,
                      const struct card *card)
{
    size_t at = 0;
    for (const char *given; (given = option_next(call, "watch", &at));) {
        if (!add_watch(list, card->netlist, given, &call->diag))
            return diag_prefix(&call->diag, "--watch");
    }
    uint32_t high = 0;
    if (!option_hex(call, "high", UINT8_MAX, &high))
        return false;
    *config = (struct ports_config){
        .watches = list->watches,
        .watch_count = list->count,
        .fix_high = option_given(call, "high"),
        .high = (uint8_t)high,
        .memory = option_given(call, "memory"),
    };
    return simulation_configure(&config->computer, call, card);
}

static void add_ports(cJSON *object, const struct access_sets *sets)
{
    result_add_bytes(object, "write", &sets->write);
    result_add_bytes(object, "read", &sets->read);
}

static void add_ranges(cJSON *object, const char *key, const struct byte_set *pages)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    for (unsigned page = 0; page < BYTE_VALUES; page++) {
        if (!byte_set_has(pages, page))
            continue;
        cJSON *range = result_append_object(list);
        cJSON_AddNumberToObject(range, "first", page << 8);
        while (page + 1 < BYTE_VALUES && byte_set_has(pages, page + 1))
            page++;
        cJSON_AddNumberToObject(range, "last", page << 8 | 0xFF);
    }
}

static cJSON *add_memory(cJSON *object, const struct access_sets *pages)
{
    cJSON *memory = cJSON_AddObjectToObject(object, "memory");
    add_ranges(memory, "write", &pages->write);
    add_ranges(memory, "read", &pages->read);
    return memory;
}

static void add_conflicts(cJSON *object, const char *key, const struct port_conflict *conflicts,
                          size_t count)
{
    cJSON *list = cJSON_AddArrayToObject(object, "conflicts");
    for (size_t i = 0; i < count; i++) {
        cJSON *entry = result_append_object(list);
        cJSON_AddNumberToObject(entry, key, conflicts[i].port);
        cJSON_AddStringToObject(entry, "device", conflicts[i].device);
        cJSON_AddStringToObject(entry, "access", port_access_name(conflicts[i].access));
        cJSON_AddStringToObject(entry, "kind", conflict_kind_name(conflicts[i].kind));
    }
}

static void add_pattern(cJSON *object, const char *key, const struct byte_set *set)
{
    struct strbuf text = {0};
    byte_set_patterns(set, &text);
    cJSON_AddStringToObject(object, key, strbuf_text(&text));
    strbuf_finish(&text);
}

static void add_uses(cJSON *result, const struct ports_report *report)
{
    cJSON *list = cJSON_AddArrayToObject(result, "chips");
    for (size_t i = 0; i < report->use_count; i++) {
        const struct port_use *use = &report->uses[i];
        cJSON *entry = result_append_object(list);
        cJSON_AddStringToObject(entry, "ref", use->ref);
        cJSON_AddStringToObject(entry, "space", use->in_memory ? "memory" : "io");
        cJSON_AddStringToObject(entry, "access", port_access_name(use->access));
        cJSON_AddBoolToObject(entry, "unsure", use->unsure);
        add_pattern(entry, "low", &use->ports);
        add_pattern(entry, "high", &use->highs);
        cJSON_AddNumberToObject(entry, "data_lines", use->data_lines);
        result_add_texts(entry, "depends_on", use->depends_on, use->depends_on_count);
    }
}

static void fill_result(cJSON *result, const struct ports_config *config,
                        const struct ports_report *report, const char *const *names)
{
    add_ports(result, &(struct access_sets){report->write, report->read});
    result_add_bytes(result, "may_write", &report->may.write);
    result_add_bytes(result, "may_read", &report->may.read);
    result_add_texts(result, "not_judged", report->not_judged, report->not_judged_count);
    add_conflicts(result, "port", report->conflicts, report->conflict_count);
    cJSON *watches = cJSON_AddObjectToObject(result, "watch");
    for (size_t i = 0; i < config->watch_count; i++) {
        cJSON *watch = cJSON_AddObjectToObject(watches, names[i]);
        add_ports(watch, &report->watches[i].ports);
        cJSON_AddBoolToObject(watch, "acknowledge", report->watches[i].in_acknowledge);
        result_add_bytes(watch, "unknown", &report->watches[i].unknown_ports);
        if (config->memory)
            add_ranges(add_memory(watch, &report->watches[i].pages), "unknown",
                       &report->watches[i].unknown_pages);
    }
    add_uses(result, report);
    add_ports(cJSON_AddObjectToObject(result, "taken_over"), &report->taken_over);
    if (config->memory) {
        cJSON *memory = add_memory(result, &report->pages);
        add_ranges(memory, "may_write", &report->may_pages.write);
        add_ranges(memory, "may_read", &report->may_pages.read);
        add_conflicts(memory, "page", report->memory_conflicts, report->memory_conflict_count);
    }
    cJSON *remarks = cJSON_AddArrayToObject(result, "remarks");
    for (size_t i = 0; i < report->remark_count; i++) {
        const struct ports_remark *remark = &report->remarks[i];
        cJSON *entry = finding_site_to_json(config->computer.netlist, &remark->site, remark->kind,
                                            remark->severity);
        cJSON_AddStringToObject(entry, "message", remark->text);
        cJSON_AddItemToArray(remarks, entry);
    }
    cJSON_AddNumberToObject(result, "cycles", (double)report->cycles);
    cJSON_AddNumberToObject(result, "states", (double)report->states);
}

static enum sideport_status survey_card(struct card *card, struct watch_list *list,
                                        struct call *call)
{
    struct ports_config config;
    if (!card_open(card, call) || !configure(&config, list, call, card))
        return SIDEPORT_BAD_INPUT;
    struct ports_report *report = ports_survey(&config, &call->diag);
    if (!report)
        return SIDEPORT_BAD_INPUT;
    card_report(card, call);
    fill_result(call->report->json, &config, report, list->names);
    print_port_survey(call, &config, report, list->names);
    report_findings(call->report, &(struct findings_view){.netlist = card->netlist,
                                                          .log = &report->findings,
                                                          .cycles_only = true});
    /* On a host with no ports of its own, "no conflicts" rests on nothing else being fitted. */
    report_assumptions(call->report, &config.computer,
                       card->host->port_count ? TOPIC_LOGIC_ONLY : TOPIC_HOST);
    bool failed = ports_failed(report);
    ports_report_destroy(report);
    return failed ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}

static enum sideport_status run(struct call *call)
{
    struct card card = {0};
    struct watch_list list = {0};
    enum sideport_status status = survey_card(&card, &list, call);
    arena_finish(&list.arena);
    card_close(&card);
    return status;
}

const struct command ports_command = {
    .name = "ports",
    .operands = "BOARD",
    .summary = "Find where a card answers, and whom it collides with",
    .description =
        "Plays real bus cycles at all 256 ports, with both data polarities, from several states of "
        "the card, and over the high address lines that it decodes. Memory, refresh and interrupt "
        "acknowledge cycles are tried too. Exits 1 on any conflict.",
    .examples = EXAMPLES("ports pcb42730 --rev uncut", "ports pcb42730 --host colecovision",
                         "ports pcb42730 --watch U2.8"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&ports_options, &board_options, &simulation_options, &engine_options),
    .run = run,
};
