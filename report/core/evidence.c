#include "report/core/core.h"

#include <string.h>

enum {
    MOST_PROBES = 16
};

void add_summary(cJSON *object, struct summary summary)
{
    static const char *const tones[] = {"plain", "good", "doubt", "warning", "error"};
    cJSON *verdict = cJSON_AddObjectToObject(object, "verdict");
    result_add_text(verdict, "tone", tones[summary.tone]);
    result_add_text(verdict, "brief", summary.brief);
    result_add_text(verdict, "text", summary.sentence);
}

struct summary summary_on_stand_in(struct report *report, struct summary summary)
{
    summary.sentence = arena_format(
        &report->scratch, "%s The card was tried on a bare Z80, so its own computer is not judged.",
        summary.sentence);
    if (summary.tone == TONE_GOOD)
        summary = (struct summary){TONE_DOUBT, "Not all judged", summary.sentence};
    return summary;
}

void print_summary(struct report *report, struct summary summary)
{
    static const enum style styles[] = {STYLE_PLAIN, STYLE_GOOD, STYLE_WARNING, STYLE_WARNING,
                                        STYLE_ERROR};
    print_gap(report);
    print_wrapped(report, styles[summary.tone], 0, "%s", summary.sentence);
}

/* A waveform's probes, one for each net. */
struct probing {
    const struct netlist *netlist;
    uint32_t nets[MOST_PROBES];
    size_t count;
    cJSON *options;
    struct arena *arena;
};

static bool take_net(struct probing *probing, const char *name)
{
    struct netlist_point point;
    if (probing->count == MOST_PROBES ||
        !netlist_find_point(probing->netlist, name, &point, &(struct diag){0}) ||
        point.net == NO_INDEX || probing->netlist->nets[point.net].is_supply)
        return false;
    for (size_t i = 0; i < probing->count; i++) {
        if (probing->nets[i] == point.net)
            return false;
    }
    probing->nets[probing->count++] = point.net;
    return true;
}

static void probe(struct probing *probing, const char *name)
{
    if (take_net(probing, name))
        result_append_text(probing->options, arena_format(probing->arena, "probe=%s", name));
}

static void add_question(struct report *report, cJSON *entry, const struct evidence *evidence)
{
    cJSON *question = cJSON_AddObjectToObject(entry, "question");
    result_add_text(question, "command", evidence->query->question);
    cJSON *operands = cJSON_AddArrayToObject(question, "operands");
    const struct netlist *netlist = evidence->netlist;
    struct probing probing = {netlist, .options = cJSON_AddArrayToObject(question, "options"),
                              .arena = &report->scratch};
    for (const struct argument *given = evidence->query->arguments; given; given = given->next) {
        if (!given->option)
            result_append_text(operands, given->value);
        else if (strcmp(given->option, "probe") == 0)
            probe(&probing, given->value);
        else
            result_append_text(probing.options, given->value
                                                    ? arena_format(probing.arena, "%s=%s",
                                                                   given->option, given->value)
                                                    : given->option);
    }
    char name[PIN_NAME_SIZE];
    for (size_t i = 0; i < evidence->pin_count; i++)
        probe(&probing, netlist_pin_name(netlist, evidence->pins[i], name));
    for (size_t i = 0; i < netlist->probe_count; i++)
        probe(&probing, netlist->probes[i]);
}

/* The pins that select a chip include those that a reset clears it by, which no cycle moves. */
static struct evidence without_resets(struct evidence evidence, struct arena *arena)
{
    const struct netlist *netlist = evidence.netlist;
    struct pin_ref *pins = arena_alloc(arena, evidence.pin_count, sizeof *pins);
    size_t count = 0;
    for (size_t i = 0; evidence.query && i < evidence.pin_count; i++) {
        if (!(netlist->nets[netlist_net_of(netlist, evidence.pins[i])].lines & netlist->bus->reset))
            pins[count++] = evidence.pins[i];
    }
    if (count) {
        evidence.pins = pins;
        evidence.pin_count = count;
    }
    return evidence;
}

cJSON *add_evidence(struct report *report, cJSON *object, struct evidence evidence)
{
    evidence = without_resets(evidence, &report->scratch);
    cJSON *entry = cJSON_AddObjectToObject(object, "evidence");
    result_add_text(entry, "title", evidence.title);
    if (evidence.query)
        add_question(report, entry, &evidence);
    else
        cJSON_AddNullToObject(entry, "question");
    result_add_number_if(entry, "at_ns", ps_to_ns(evidence.time),
                         evidence.query && evidence.time > 0);
    cJSON *pins = cJSON_AddArrayToObject(entry, "pins");
    result_append_pins(pins, evidence.netlist, evidence.pins, evidence.pin_count);
    return pins;
}

static const char *title_of(struct report *report, const struct netlist *netlist,
                            const struct check_finding *finding)
{
    struct strbuf title = {0};
    strbuf_append(&title, finding->kind);
    bool has_cycle = finding->rehearsal && finding->rehearsal->count;
    if (finding->pin_count && (finding->occurrence || !has_cycle))
        strbuf_printf(&title, " at %s", signal_label(netlist, finding->pins[0]).text);
    if (has_cycle)
        strbuf_printf(&title, " in %s", rehearsal_name(finding->rehearsal).text);
    return arena_take(&report->scratch, &title);
}

/* A first word that is not all small letters is somebody's name, and stays as it is. */
static const char *as_sentence(struct arena *arena, const char *message)
{
    size_t length = strlen(message);
    char *text =
        arena_format(arena, "%s%s", message, length && message[length - 1] == '.' ? "" : ".");
    size_t letters = strspn(text, "abcdefghijklmnopqrstuvwxyz");
    if (letters && text[letters] == ' ')
        *text = (char)(*text - 'a' + 'A');
    return text;
}

void append_notice(struct report *report, cJSON *list, const struct exhibit *exhibit,
                   const struct check_finding *finding)
{
    cJSON *entry = result_append_object(list);
    result_add_text(entry, "kind", finding->kind);
    result_add_text(entry, "severity", severity_name(finding->severity));
    result_add_text(entry, "text", as_sentence(&report->scratch, finding->message));
    result_add_text(entry, "accepted", finding->accepted);
    add_guessed_parts(report, entry, exhibit->netlist, finding->message);
    struct evidence evidence = {exhibit->netlist, title_of(report, exhibit->netlist, finding),
                                finding->pins, finding->pin_count, .query = NULL};
    if (finding->rehearsal) {
        evidence.query = exhibit_play(report, exhibit, finding->rehearsal);
    } else if (exhibit->runs_code && finding->occurrence && finding->occurrence->time > 0) {
        evidence.query = exhibit->about;
        evidence.time = finding->occurrence->time;
    }
    add_evidence(report, entry, evidence);
}

const struct query *exhibit_play(struct report *report, const struct exhibit *exhibit,
                                 const struct rehearsal *rehearsal)
{
    return rehearsal_ask(rehearsal, exhibit->staging, exhibit->about, &report->scratch);
}

struct summary summarise_findings(struct report *report, const struct check_finding *findings,
                                  size_t count)
{
    size_t errors = 0;
    size_t warnings = 0;
    size_t accepted = 0;
    bool has_gap = false;
    for (size_t i = 0; i < count; i++) {
        errors += findings[i].severity == SEVERITY_ERROR;
        warnings += findings[i].severity == SEVERITY_WARNING && !findings[i].accepted;
        accepted += findings[i].accepted != NULL;
        has_gap |= strcmp(findings[i].kind, finding_kind_name(FINDING_NOT_JUDGED)) == 0;
    }
    struct arena *arena = &report->scratch;
    const char *besides =
        accepted ? arena_format(arena, ", besides %zu that the plan accepts", accepted) : "";
    const char *of_errors = arena_format(arena, "%zu error%s", errors, plural(errors));
    const char *of_warnings = arena_format(arena, "%zu warning%s", warnings, plural(warnings));
    const char *both = arena_format(arena, "%s and %s", of_errors, of_warnings);
    if (errors || warnings)
        return (struct summary){errors ? TONE_BAD : TONE_WARN, errors ? of_errors : of_warnings,
                                arena_format(arena, "%s %s found%s.",
                                             !errors    ? of_warnings
                                             : warnings ? both
                                                        : of_errors,
                                             errors + warnings == 1 ? "was" : "were", besides)};
    if (has_gap)
        return (struct summary){
            TONE_DOUBT, "Not all judged",
            arena_format(
                arena, "No errors or warnings were found%s, but a part of the card is not judged.",
                besides)};
    return (struct summary){TONE_GOOD,
                            accepted ? arena_format(arena, "%zu accepted", accepted) : "None",
                            arena_format(arena, "No errors or warnings were found%s.", besides)};
}
