/* Why a run has paused, and all that the Z80 holds. */
#include "report/run/run.h"

#include <string.h>

/* "8003 (LOOP+3)". */
static const char *spell_place(struct report *report, const struct labels *labels, uint16_t address)
{
    const char *label = report_keep(report, labels_describe(labels, address));
    return label ? arena_format(&report->scratch, "%04X (%s)", address, label)
                 : arena_format(&report->scratch, "%04X", address);
}

static void spell_cycle(struct strbuf *out, const struct hit *hit, const char *place)
{
    const struct bus_cycle *cycle = &hit->cycle;
    bool is_in = cycle->kind == CYCLE_IN;
    strbuf_printf(out, "The %s at %s %s %02X %s port %02X", is_in ? "IN" : "OUT", place,
                  is_in ? "read" : "wrote", cycle->data, is_in ? "from" : "to",
                  cycle->address & 0xFFU);
    if (hit->kind == HIT_CARD)
        strbuf_printf(out, ", and the card %s",
                      cycle->card_stored      ? "stored something"
                      : cycle->card_drove     ? "drove the data lines"
                      : cycle->card_may_store ? "may have stored something"
                                              : "may have driven the data lines");
}

static void spell_edge(struct strbuf *out, const struct hit *hit, const struct netlist *netlist)
{
    static const char *const changes[] = {
        [LEVEL_0] = "fell to 0",
        [LEVEL_1] = "rose to 1",
        [LEVEL_X] = "went to an unknown level",
        [LEVEL_Z] = "began to float",
    };
    char name[PIN_NAME_SIZE];
    strbuf_printf(out, "%s %s at %s",
                  hit->point.pin.component == NO_INDEX
                      ? netlist->nets[hit->point.net].name
                      : netlist_pin_name(netlist, hit->point.pin, name),
                  changes[hit->level], format_duration(hit->time).text);
}

static void spell_finding(struct strbuf *out, const struct hit *hit, const struct sim *sim)
{
    const struct finding *finding = finding_log_find(sim_findings(sim), &hit->site);
    enum finding_kind kind = hit->site.kind;
    strbuf_printf(out, "There was a finding at %s (%s, %s)", format_duration(hit->time).text,
                  severity_name(finding_severity(kind)), finding_kind_name(kind));
    /* The log keeps the particulars of the first time alone. */
    if (finding && finding->detail)
        strbuf_printf(out, "%s: %s",
                      finding->time < hit->time ? ". It has come before. The first time" : "",
                      finding->detail);
}

void report_hit(struct report *report, const struct debugger *debugger, const struct labels *labels)
{
    const struct hit *hit = &debugger->hit;
    const struct sim *sim = computer_sim(debugger->computer);
    const char *place = spell_place(report, labels, hit->pc);
    struct strbuf text = {0};
    if (hit->kind == HIT_PC)
        strbuf_printf(&text, "The Z80 has reached %s, and has not yet run that instruction", place);
    else if (hit->kind == HIT_PIN)
        spell_edge(&text, hit, sim_netlist(sim));
    else if (hit->kind == HIT_FINDING)
        spell_finding(&text, hit, sim);
    else
        spell_cycle(&text, hit, place);
    strbuf_append_char(&text, '.');
    cJSON *object = cJSON_AddObjectToObject(report->json, "breakpoint");
    result_add_text(object, "trigger", hit->trigger);
    result_add_count(object, "index", hit->index);
    result_add_ns(object, "ns", hit->time);
    result_add_text(object, "text", strbuf_text(&text));
    print_wrapped(report, STYLE_PLAIN, 0, "%s", strbuf_text(&text));
    strbuf_finish(&text);
}

void report_breakpoints_missed(struct report *report, const struct breakpoints *set,
                               const struct labels *labels)
{
    cJSON_AddNullToObject(report->json, "breakpoint");
    for (size_t i = 0; i < set->count; i++) {
        const uint16_t *pc = set->items[i].when.pcs;
        if (pc)
            print_wrapped(report, STYLE_WARNING, 0, "The run ended before the Z80 reached %s.",
                          spell_place(report, labels, *pc));
        else
            print_wrapped(report, STYLE_WARNING, 0,
                          "The run ended before anything set off the breakpoint \"%s\".%s",
                          set->items[i].text,
                          set->items[i].when.finding_kinds
                              ? " A fault that is there from the start does not count."
                              : "");
    }
}

static void report_flags(struct report *report, uint8_t f)
{
    static const struct {
        const char *key, *name;
        unsigned bit;
    } flags[] = {{"s", "S", 7},    {"z", "Z", 6}, {"h", "H", 4},
                 {"pv", "P/V", 2}, {"n", "N", 1}, {"c", "C", 0}};
    cJSON *object = cJSON_AddObjectToObject(report->json, "flags");
    print(report, "Flags:");
    for (size_t i = 0; i < ARRAY_LENGTH(flags); i++) {
        unsigned value = f >> flags[i].bit & 1;
        cJSON_AddBoolToObject(object, flags[i].key, value);
        print(report, " %s=%u", flags[i].name, value);
    }
    print(report, "\n");
}

void report_processor(struct report *report, struct computer *computer, const struct labels *labels)
{
    const struct z80_registers *reg = computer_registers(computer);
    report_registers(report, reg, "");
    const struct {
        const char *key;
        unsigned value;
    } more[] = {
        {"af_alt", reg->af_alt}, {"bc_alt", reg->bc_alt}, {"de_alt", reg->de_alt},
        {"hl_alt", reg->hl_alt}, {"im", reg->im},         {"iff1", reg->iff1},
        {"iff2", reg->iff2},
    };
    cJSON *object = cJSON_GetObjectItem(report->json, "registers");
    for (size_t i = 0; i < ARRAY_LENGTH(more); i++)
        result_add_count(object, more[i].key, more[i].value);
    print(report, "AF'=%04X BC'=%04X DE'=%04X HL'=%04X I=%02X R=%02X IM=%u IFF1=%u IFF2=%u\n",
          reg->af_alt, reg->bc_alt, reg->de_alt, reg->hl_alt, reg->i, reg->r, reg->im, reg->iff1,
          reg->iff2);
    report_flags(report, reg->f);
    bool is_halted = computer_halted(computer);
    cJSON_AddBoolToObject(report->json, "halted", is_halted);
    cJSON_AddBoolToObject(report->json, "stalled", computer_stalled(computer));
    result_add_text(report->json, "label", report_keep(report, labels_describe(labels, reg->pc)));
    print(report, "%s %s.\n", is_halted ? "It waits in a HALT, before" : "Next is",
          spell_place(report, labels, reg->pc));
}
