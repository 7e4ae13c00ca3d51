/* Puts the results of a survey into plain words. */
#include "verify/ports/survey.h"

#include <string.h>

PRINTF_LIKE(4, 5)
static struct ports_remark *remark(struct survey *survey, enum severity severity, const char *kind,
                                   const char *format, ...)
{
    struct ports_report *report = survey->report;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&report->arena, format, arguments);
    va_end(arguments);
    (void)ARRAY_PUSH(report->remarks, report->remark_count);
    size_t at = report->remark_count - 1;
    for (; at > 0 && report->remarks[at - 1].severity < severity; at--)
        report->remarks[at] = report->remarks[at - 1];
    report->remarks[at] = (struct ports_remark){.severity = severity, .kind = kind, .text = text};
    return &report->remarks[at];
}

static const char *places(struct survey *survey, const struct byte_set *set, bool are_pages)
{
    struct strbuf text = {0};
    if (are_pages)
        byte_set_pages(set, &text);
    else
        byte_set_list(set, &text);
    return arena_take(&survey->report->arena, &text);
}

static const char *chip_names(struct survey *survey, const struct chip_set *chips)
{
    struct strbuf text = {0};
    for (size_t i = 0; i < chips->count; i++) {
        if (i)
            strbuf_append(&text, i + 1 == chips->count ? " and " : ", ");
        strbuf_append(&text, ports_chip_name(survey->config->computer.netlist, chips->chips[i]));
    }
    return arena_take(&survey->report->arena, &text);
}

static void explain_clash(struct survey *survey, const struct clash *clash)
{
    const char *kind = conflict_kind_name(clash->kind);
    const char *cycle = clash->access == PORT_WRITE ? "A write to" : "A read of";
    const char *where = places(survey, &clash->where, clash->in_memory);
    const char *chips = chip_names(survey, &clash->chips);
    const char *drives = clash->chips.count == 1 ? "drives" : "drive";
    const char *is = clash->in_memory ? "goes to" : "is";
    if (clash->between_cards && clash->kind == CONFLICT_ALIAS)
        remark(survey, SEVERITY_ERROR, kind, "%s %s reaches more than one card: %s.", cycle, where,
               chips);
    else if (clash->between_cards)
        remark(survey, SEVERITY_ERROR, kind,
               "%s %s is answered by more than one card: %s fight for the data lines.", cycle,
               where, chips);
    else if (!clash->meaning)
        remark(survey, SEVERITY_ERROR, kind,
               "%s %s the data lines against the Z80 in a write to %s; does the card test /RD?",
               chips, drives, where);
    else if (clash->kind == CONFLICT_ALIAS)
        remark(survey, SEVERITY_ERROR, kind, "%s %s %s %s, and also %s %s.", cycle, where, is,
               clash->meaning, clash->in_memory ? "to" : "clocks", chips);
    else if (clash->kind == CONFLICT_CONTENTION)
        remark(survey, SEVERITY_ERROR, kind, "%s %s %s %s, and %s %s the bus against it.", cycle,
               where, is, clash->meaning, chips, drives);
    else
        remark(survey, SEVERITY_ERROR, kind,
               "%s %s %s %s; %s %s the bus too, but the Z80 does not see it.", cycle, where, is,
               clash->meaning, chips, drives);
}

static bool any(const struct byte_set *set)
{
    return byte_set_first(set) < BYTE_VALUES;
}

static void explain_host(struct survey *survey)
{
    const struct ports_report *report = survey->report;
    const struct host_desc *host = survey->config->computer.machine.host;
    struct byte_set unheard = survey->unheard.read;
    byte_set_join(&unheard, &survey->unheard.write);
    if (any(&unheard))
        remark(survey, SEVERITY_WARNING, "isolated",
               "The %s's data buffer is off at %s: there the card stores whatever its data "
               "lines float to, and its answers are lost. Basis: %s.",
               host->title, places(survey, &unheard, false),
               confidence_name(host->isolation_confidence))
            ->is_doubt = true;
    struct byte_set taken = report->taken_over.read;
    byte_set_join(&taken, &report->taken_over.write);
    if (any(&taken))
        remark(survey, SEVERITY_NOTE, "takeover",
               "The card turns off the console's ports at %s, through pin 30.%s",
               places(survey, &taken, false),
               survey->sensors.takes_over_late
                   ? " It waits for a strobe, so the console's chip may get a brief pulse first, "
                     "which is not simulated."
                   : "");
    if (any(&survey->pages_taken_over))
        remark(survey, SEVERITY_NOTE, "takeover",
               "The card turns off the console's memory at %s, through pin 29.",
               places(survey, &survey->pages_taken_over, true));
    if (any(&survey->over_stand_in))
        remark(survey, SEVERITY_NOTE, "stand_in",
               "This host's own memory is only a stand-in, so no conflict with it is "
               "counted. In a real machine, no other module may answer at %s.",
               places(survey, &survey->over_stand_in, true));
}

/* The chips that answer one kind of cycle, and where. */
struct culprits {
    struct chip_set chips;
    struct byte_set lows;
};

/* Those that answer a trial as they do I/O, or else (`like_io` false) in some way of their own. */
static struct culprits find_culprits(const struct survey *survey, enum trial trial, bool like_io)
{
    struct culprits culprits = {0};
    for (size_t i = 0; i < survey->chip_count; i++) {
        const struct chip_answers *chip = &survey->chips[i];
        const struct addresses *ways[] = {chip->stored, chip->drove};
        for (size_t way = 0; way < ARRAY_LENGTH(ways); way++) {
            struct byte_set ports = ways[way][TRIAL_IN].lows;
            byte_set_join(&ports, &ways[way][TRIAL_OUT].lows);
            const struct byte_set *lows = &ways[way][trial].lows;
            if (any(lows) && byte_set_within(lows, &ports) == like_io) {
                chip_set_add(&culprits.chips, chip->component);
                byte_set_join(&culprits.lows, lows);
            }
        }
    }
    return culprits;
}

static void explain_lookalike(struct survey *survey, enum trial trial, enum severity severity,
                              const char *kind, const char *cycle, const char *cause)
{
    struct culprits culprits = find_culprits(survey, trial, true);
    if (culprits.chips.count)
        remark(survey, severity, kind,
               "%s at an address that ends in %s selects %s as I/O does: %s.", cycle,
               places(survey, &culprits.lows, false), chip_names(survey, &culprits.chips), cause);
}

static void explain_vector(struct survey *survey)
{
    struct culprits vector = find_culprits(survey, TRIAL_ACKNOWLEDGE, false);
    if (!vector.chips.count)
        return;
    remark(survey, SEVERITY_NOTE, "acknowledge", "An interrupt acknowledge selects %s.",
           chip_names(survey, &vector.chips));
    if (survey->vector_unheard)
        remark(survey, SEVERITY_WARNING, "vector",
               "The Z80 never gets the card's interrupt vector: only /RD turns the %s's data "
               "buffer towards it, and an acknowledge leaves /RD high.",
               survey->config->computer.machine.host->title)
            ->is_doubt = true;
    if (any(&survey->vector_fought))
        remark(survey, SEVERITY_WARNING, "vector",
               "The console takes an acknowledge at an address that ends in %s for a read, and "
               "drives the bus against the card's vector.",
               places(survey, &survey->vector_fought, false))
            ->is_doubt = true;
}

static void explain_other_cycles(struct survey *survey)
{
    static const char both[] = "the card does not tell /IORQ from /MREQ";
    explain_lookalike(survey, TRIAL_MEMORY_WRITE, SEVERITY_ERROR, "memory", "A memory write", both);
    explain_lookalike(survey, TRIAL_MEMORY_READ, SEVERITY_ERROR, "memory", "A memory read", both);
    explain_lookalike(survey, TRIAL_REFRESH, SEVERITY_ERROR, "refresh", "A refresh", both);
    explain_lookalike(survey, TRIAL_ACKNOWLEDGE, SEVERITY_WARNING, "acknowledge",
                      "An interrupt acknowledge", "the card tests neither /M1 nor /RD or /WR");

    explain_vector(survey);
    struct culprits refreshed = find_culprits(survey, TRIAL_REFRESH, false);
    if (refreshed.chips.count)
        remark(survey, SEVERITY_NOTE, "refresh", "A refresh cycle selects %s.",
               chip_names(survey, &refreshed.chips));
}

static void explain_storage(struct survey *survey)
{
    struct culprits read = {0};
    for (size_t i = 0; i < survey->chip_count; i++) {
        const struct chip_answers *chip = &survey->chips[i];
        if (any(&chip->stored[TRIAL_IN].lows)) {
            chip_set_add(&read.chips, chip->component);
            byte_set_join(&read.lows, &chip->stored[TRIAL_IN].lows);
        }
    }
    if (read.chips.count)
        remark(survey, SEVERITY_NOTE, "read_stores", "A read of %s clocks or changes %s.",
               places(survey, &read.lows, false), chip_names(survey, &read.chips));
    if (survey->sensors.free_running.count)
        remark(survey, SEVERITY_NOTE, "free_running",
               "Storage in %s runs from a clock whatever the port, and is not counted.",
               chip_names(survey, &survey->sensors.free_running));
}

static void explain_doubts(struct survey *survey)
{
    const struct ports_report *report = survey->report;
    for (size_t i = 0; i < report->use_count; i++) {
        bool is_first = report->uses[i].unsure;
        for (size_t j = 0; j < i; j++)
            is_first &=
                !report->uses[j].unsure || strcmp(report->uses[j].ref, report->uses[i].ref) != 0;
        if (is_first)
            remark(survey, SEVERITY_WARNING, "unknown",
                   "An unknown level, from a floating input or storage that is never set, "
                   "decides whether %s is selected. Every place where it may be is listed.",
                   report->uses[i].ref)
                ->is_doubt = true;
    }
}

static void explain_overlaps(struct survey *survey)
{
    static const enum trial trials[] = {TRIAL_IN, TRIAL_PAGE_READ, TRIAL_ACKNOWLEDGE};
    for (size_t i = 0; i < ARRAY_LENGTH(trials); i++) {
        const struct overlap *overlap = &survey->overlaps[trials[i]];
        if (!overlap->chips.count)
            continue;
        bool is_read = trials[i] != TRIAL_ACKNOWLEDGE;
        remark(survey, SEVERITY_ERROR, "overlap",
               "%s%s turns on outputs of %s that share a line, so they fight whenever their data "
               "differ.",
               is_read ? "A read of " : "An interrupt acknowledge",
               is_read ? places(survey, &overlap->where, trial_is_paged(trials[i])) : "",
               chip_names(survey, &overlap->chips));
    }
}

static void explain_stalls(struct survey *survey)
{
    static const char *const cycles[TRIAL_COUNT] = {
        [TRIAL_IN] = "A read of",
        [TRIAL_OUT] = "A write to",
        [TRIAL_ACKNOWLEDGE] = "An interrupt acknowledge at an address that ends in",
        [TRIAL_MEMORY_READ] = "A memory read at an address that ends in",
        [TRIAL_MEMORY_WRITE] = "A memory write at an address that ends in",
        [TRIAL_REFRESH] = "A refresh at an address that ends in",
        [TRIAL_PAGE_READ] = "A read of",
        [TRIAL_PAGE_WRITE] = "A write to",
    };
    for (enum trial trial = 0; trial < TRIAL_COUNT; trial++) {
        if (any(&survey->stalls[trial]))
            remark(survey, SEVERITY_ERROR, "stall", "%s %s hangs the machine.", cycles[trial],
                   places(survey, &survey->stalls[trial], trial_is_paged(trial)));
    }
}

static void note_gap(struct survey *survey, enum severity severity, const char *kind,
                     const char *text)
{
    remark(survey, severity, kind, "%s", text)->is_gap = true;
}

/* Such a chip is either dead, or behind a sequence that the survey does not play. */
static void explain_locked(struct survey *survey)
{
    const struct chip_set *steered = &survey->sensors.steered;
    struct chip_set locked = {0};
    for (size_t i = 0; i < steered->count; i++) {
        if (!survey->chip_slots[steered->chips[i]])
            chip_set_add(&locked, steered->chips[i]);
    }
    if (locked.count && !survey->gave_up && !survey->config->fix_high)
        note_gap(
            survey, SEVERITY_WARNING, "incomplete",
            arena_format(&survey->report->arena,
                         "Storage decides when %s may answer, and no state that was tried "
                         "allowed it: after a longer or repeated sequence, the card may answer "
                         "in more places.",
                         chip_names(survey, &locked)));
}

/* What the lists of ports cannot show, and the option that would. */
static void explain_gaps(struct survey *survey)
{
    struct arena *arena = &survey->report->arena;
    if (survey->gave_up)
        note_gap(
            survey, SEVERITY_WARNING, "incomplete",
            arena_format(arena,
                         "The survey stopped after %llu cycles, with some states or ports untried: "
                         "the card may answer in more places.",
                         (unsigned long long)survey->report->cycles));

    struct culprits memory = find_culprits(survey, TRIAL_MEMORY_READ, false);
    if (!memory.chips.count)
        memory = find_culprits(survey, TRIAL_MEMORY_WRITE, false);
    if (!survey->config->memory && survey->sensors.memory_decode.direct & BIT(LINE_MREQ_N))
        note_gap(survey, SEVERITY_NOTE, "memory",
                 "The card decodes /MREQ; --memory maps and judges its answers to memory cycles.");
    else if (!survey->config->memory && memory.chips.count)
        note_gap(survey, SEVERITY_NOTE, "memory",
                 arena_format(arena, "Memory cycles select %s; --memory maps and judges them.",
                              chip_names(survey, &memory.chips)));

    if (survey->sensors.opaque.count && !survey->config->watch_count)
        note_gap(
            survey, SEVERITY_WARNING, "opaque",
            arena_format(
                arena,
                "The bus reaches %s, whose behaviour is not simulated, so the card may answer in "
                "more places. `ports --watch` on a select pin shows them.",
                chip_names(survey, &survey->sensors.opaque)));
}

void survey_explain(struct survey *survey)
{
    for (size_t i = 0; i < survey->clash_count; i++)
        explain_clash(survey, &survey->clashes[i]);
    explain_overlaps(survey);
    explain_other_cycles(survey);
    explain_stalls(survey);
    explain_doubts(survey);
    explain_host(survey);
    explain_storage(survey);
    explain_locked(survey);
    explain_gaps(survey);
}
