/* The question whose answer should leave the fewest candidates standing. */
#include "base/text/units.h"
#include "verify/diagnose/bench.h"
#include "verify/diagnose/conclude.h"
#include "verify/plan/checks/kind.h"
#include "verify/replay/nets.h"

#include <math.h>

/* More candidates than this are sampled. */
#define MOST_WEIGHED 96
/* Slow checks are weighed for no more than this, unless nothing else splits them. */
#define MOST_FOR_SLOW_CHECKS 24

struct panel {
    struct diagnosis *diagnosis;
    struct bench *benches;
    size_t bench_count;
    size_t likely_count; /* those come first */
    struct question *questions;
    size_t question_count;
    struct map asked;               /* names, with those that have been answered already */
    struct prediction *predictions; /* for each question, one for each bench */
    bool with_slow;
};

static bool is_likely(const struct candidate *candidate)
{
    return candidate->fit == FIT_YES && !candidate->needless;
}

/* One of each group, evenly spread. */
static void seat(struct panel *panel, bool only_likely)
{
    const struct diagnosis *diagnosis = panel->diagnosis;
    size_t *eligible = NULL;
    size_t count = 0;
    for (int pass = 0; pass < (only_likely ? 1 : 2); pass++) {
        for (size_t i = 0; i < diagnosis->group_count; i++) {
            if (is_likely(&diagnosis->candidates[diagnosis->groups[i].first]) == (pass == 0))
                *ARRAY_PUSH(eligible, count) = diagnosis->groups[i].first;
        }
    }
    panel->bench_count = count < MOST_WEIGHED ? count : MOST_WEIGHED;
    panel->benches = must_alloc(panel->bench_count, sizeof *panel->benches);
    for (size_t i = 0; i < panel->bench_count; i++) {
        const struct candidate *candidate =
            &diagnosis->candidates[eligible[i * count / panel->bench_count]];
        panel->likely_count += is_likely(candidate);
        bench_open(&panel->benches[i], diagnosis, candidate);
    }
    free(eligible);
}

static void propose(struct panel *panel, struct question question, const char *name)
{
    struct arena *arena = &panel->diagnosis->arena;
    if (!map_add(&panel->asked, name, 0))
        return;
    question.name = arena_strdup(arena, name);
    for (size_t i = 0; i < ARRAY_LENGTH(question.subjects); i++) {
        if (question.subjects[i])
            question.subjects[i] = arena_strdup(arena, question.subjects[i]);
    }
    *ARRAY_PUSH(panel->questions, panel->question_count) = question;
}

/* A probe cannot be put on the exchange, nor inside a resistor network. */
static bool is_on_card(const struct component *component)
{
    return !component->is_element && component->part->kind != PART_PHONE_LINE;
}

static void propose_looks(struct panel *panel, const struct netlist *netlist)
{
    const struct board *board = panel->diagnosis->config.clinic.board;
    for (size_t i = 0; i < netlist->component_count; i++) {
        const struct component *component = &netlist->components[i];
        const char *ref = component->ref;
        if (is_on_card(component) && map_get(&panel->asked, ref) == MAP_MISSING)
            propose(
                panel,
                (struct question){.kind = QUESTION_FITTED,
                                  .subjects = {ref},
                                  .is_untraced = component->source && part_is_untraced(board, ref)},
                ref);
    }
}

static bool are_apart(const struct netlist *netlist, const char *a, const char *b)
{
    struct netlist_point first;
    struct netlist_point second;
    struct diag absent;
    return netlist_find_point(netlist, a, &first, &absent) &&
           netlist_find_point(netlist, b, &second, &absent) && first.net != second.net;
}

/* Pins that share a net on one card, and not on the other. */
static void propose_continuity(struct panel *panel, const struct netlist *joined,
                               const struct netlist *other)
{
    for (const struct net *net = joined->nets; net < joined->nets + joined->net_count; net++) {
        char names[2][PIN_NAME_SIZE] = {""};
        for (size_t i = 0; i < net->pin_count; i++) {
            bool is_first = !names[0][0];
            if (!is_on_card(&joined->components[net->pins[i].component]))
                continue;
            netlist_pin_name(joined, net->pins[i], names[!is_first]);
            if (is_first || !are_apart(other, names[0], names[1]))
                continue;
            char *name = must_format("%s,%s", names[0], names[1]);
            propose(
                panel,
                (struct question){.kind = QUESTION_CONTINUITY, .subjects = {names[0], names[1]}},
                name);
            free(name);
        }
    }
}

/*
 * At both ends of each trace, which an open one sets apart. Not under the host's connector, nor
 * where a reading needs a live telephone line.
 */
static void propose_readings(struct panel *panel, const struct netlist *netlist,
                             struct card_state state)
{
    for (struct pin_ref pin = {0, 0}; pin.component < netlist->component_count; pin.component++) {
        const struct component *component = &netlist->components[pin.component];
        if (!is_on_card(component) || component->part->kind == PART_BUS_CONNECTOR ||
            component->part->kind == PART_RELAY)
            continue;
        for (pin.pin = 0; pin.pin < component->part->pin_count; pin.pin++) {
            if (net_part_kinds(netlist, &netlist->nets[component->nets[pin.pin]]) &
                BIT(PART_PHONE_LINE))
                continue;
            char place[PIN_NAME_SIZE];
            netlist_pin_name(netlist, pin, place);
            char *name = state.count
                             ? must_format("%s@%02X:%02X", place, state.port, state.bytes[0])
                             : must_strdup(place);
            propose(panel,
                    (struct question){.kind = QUESTION_METER, .subjects = {place}, .state = state},
                    name);
            free(name);
        }
    }
}

/* The first port at which a write reaches the card and nothing else; BYTE_VALUES if none. */
static unsigned find_safe_port(const struct computer_config *config)
{
    struct diag no_connector;
    struct ports_report *report =
        ports_survey(&(struct ports_config){.computer = *config}, &no_connector);
    unsigned port = report ? 0 : BYTE_VALUES;
    while (port < BYTE_VALUES && (!byte_set_has(&report->write, port) ||
                                  host_port(config->machine.host, PORT_WRITE, (uint8_t)port)))
        port++;
    ports_report_destroy(report);
    return port;
}

/* In the states that the self-test holds; without one, after a reset and after writing ones. */
static void propose_meters(struct panel *panel)
{
    const struct clinic *clinic = &panel->diagnosis->config.clinic;
    const struct netlist *netlist = clinic->computer.netlist;
    const struct selftest *selftest = clinic->selftest;
    if (netlist->connector == NO_INDEX)
        return;
    if (selftest && selftest->holds) {
        for (size_t i = 0; i < ARRAY_LENGTH(selftest->held_bytes); i++)
            propose_readings(
                panel, netlist,
                (struct card_state){selftest->held_port, 1, {selftest->held_bytes[i]}});
        return;
    }
    propose_readings(panel, netlist, (struct card_state){0});
    unsigned port = find_safe_port(&clinic->computer);
    if (port < BYTE_VALUES)
        propose_readings(panel, netlist, (struct card_state){(uint8_t)port, 1, {UINT8_MAX}});
}

/* Timing and lint are analyses of a netlist: nobody can run them on a real card. */
static void propose_checks(struct panel *panel)
{
    const struct diagnosis_config *config = &panel->diagnosis->config;
    for (size_t i = 0; i < config->check_count; i++) {
        struct question question = {.kind = QUESTION_CHECK, .check = config->checks[i]};
        const struct check *check = plan_loaded_check(config->clinic.plan, question.check);
        if (check->kind != &timing_check && check->kind != &lint_check &&
            (panel->with_slow || question_cost(&config->clinic, &question) < COST_SLOW))
            propose(panel, question, check->info.name);
    }
}

static void propose_all(struct panel *panel)
{
    const struct diagnosis_config *config = &panel->diagnosis->config;
    for (size_t i = 0; i < config->observation_count; i++)
        map_add(&panel->asked, config->observations[i].question.name, 0);
    const struct netlist *first = panel->benches[0].netlist;
    for (size_t i = 0; i < panel->bench_count; i++) {
        propose_looks(panel, panel->benches[i].netlist);
        propose_continuity(panel, first, panel->benches[i].netlist);
        propose_continuity(panel, panel->benches[i].netlist, first);
    }
    propose_meters(panel);
    propose_checks(panel);
}

static struct prediction predict_answer(struct bench *bench, const struct question *question)
{
    struct prediction prediction = bench_predict(bench, question);
    if (prediction.certainty == CERTAIN && !prediction.yes &&
        bench_may_seem_to_pass(bench, question))
        prediction.certainty = UNKNOWN;
    return prediction;
}

static void question_bench(void *context, size_t index)
{
    struct panel *panel = context;
    for (size_t i = 0; i < panel->question_count; i++)
        panel->predictions[i * panel->bench_count + index] =
            predict_answer(&panel->benches[index], &panel->questions[i]);
}

static bool could_agree(const struct question *question, const struct prediction *a,
                        const struct prediction *b)
{
    if (a->certainty != CERTAIN || b->certainty != CERTAIN)
        return true;
    return question->kind == QUESTION_METER ? a->low < b->high && b->low < a->high
                                            : a->yes == b->yes;
}

/* The pairs that the question surely tells apart. If any candidate is likely, each must have one.
 */
static size_t count_splits(const struct panel *panel, size_t question)
{
    const struct prediction *predictions = &panel->predictions[question * panel->bench_count];
    size_t splits = 0;
    for (size_t a = 0; a < (panel->likely_count ? panel->likely_count : panel->bench_count); a++) {
        for (size_t b = a + 1; b < panel->bench_count; b++)
            splits += !could_agree(&panel->questions[question], &predictions[a], &predictions[b]);
    }
    return splits;
}

static const char *instruct(struct diagnosis *diagnosis, const struct question *question)
{
    struct strbuf text = {0};
    const char *const *subjects = question->subjects;
    if (question->kind == QUESTION_FITTED) {
        strbuf_printf(&text, "Look whether %s is fitted.", subjects[0]);
    } else if (question->kind == QUESTION_CONTINUITY) {
        strbuf_printf(&text, "With the card unplugged, test for continuity between %s and %s.",
                      subjects[0], subjects[1]);
    } else if (question->kind == QUESTION_METER) {
        strbuf_printf(&text, "Measure the voltage at %s ", subjects[0]);
        card_state_describe(&question->state, &text);
        strbuf_append(&text, ".");
    } else {
        const char *note = plan_check(diagnosis->config.clinic.plan, question->check)->note;
        strbuf_printf(&text, "Try the check %s%s%s.", question->name, note ? ": " : "",
                      note ? note : "");
    }
    const char *kept = arena_strdup(&diagnosis->arena, text.data);
    strbuf_finish(&text);
    return kept;
}

static const char *spell_answer(struct diagnosis *diagnosis, const struct question *question,
                                const struct prediction *prediction)
{
    if (prediction->certainty != CERTAIN)
        return NULL;
    if (question->kind != QUESTION_METER)
        return question_answer(question->kind, prediction->yes);
    /* Adding 0 turns the solver's -0.0 into 0.0. */
    double tenths = round(prediction->volts * 10) + 0.0;
    return arena_format(&diagnosis->arena, "%sV", format_fixed(tenths / 10, 1).text);
}

static void announce(struct panel *panel, size_t chosen)
{
    struct diagnosis *diagnosis = panel->diagnosis;
    struct next_step *next = &diagnosis->next;
    const struct question *question = &panel->questions[chosen];
    const struct prediction *predictions = &panel->predictions[chosen * panel->bench_count];
    const struct prediction *typical[MOST_WEIGHED];
    *next = (struct next_step){.question = *question,
                               .text = instruct(diagnosis, question),
                               .weighed = panel->bench_count};
    for (size_t i = 0; i < panel->bench_count; i++) {
        const struct prediction *own = &predictions[i];
        size_t at = 0;
        while (at < next->answer_count &&
               ((typical[at]->certainty == CERTAIN) != (own->certainty == CERTAIN) ||
                !could_agree(question, typical[at], own)))
            at++;
        if (at == next->answer_count) {
            typical[at] = own;
            ARRAY_PUSH(next->answers, next->answer_count)->text =
                spell_answer(diagnosis, question, own);
        }
        next->answers[at].count++;
    }
}

/* Of equals, the least trouble wins. */
static void pick(struct panel *panel)
{
    size_t best = 0;
    size_t most = 0;
    for (size_t i = 0; i < panel->question_count; i++) {
        size_t splits = count_splits(panel, i);
        if (splits > most ||
            (splits == most && panel->questions[i].kind < panel->questions[best].kind)) {
            best = i;
            most = splits;
        }
    }
    if (most > 0)
        announce(panel, best);
}

static bool consult(struct diagnosis *diagnosis, bool only_likely, bool with_slow)
{
    struct panel panel = {.diagnosis = diagnosis, .asked.ignore_case = true};
    bool finished = true;
    seat(&panel, only_likely);
    panel.with_slow = with_slow || panel.bench_count <= MOST_FOR_SLOW_CHECKS;
    if (panel.bench_count > 1) {
        propose_all(&panel);
        panel.predictions =
            must_alloc(panel.question_count * panel.bench_count, sizeof *panel.predictions);
        finished =
            parallel_for(&diagnosis->config.workers, panel.bench_count, question_bench, &panel);
        if (finished)
            pick(&panel);
    }
    for (size_t i = 0; i < panel.bench_count; i++)
        bench_close(&panel.benches[i]);
    free(panel.benches);
    free(panel.questions);
    free(panel.predictions);
    map_finish(&panel.asked);
    return finished;
}

bool choose_next(struct diagnosis *diagnosis)
{
    const struct next_step *next = &diagnosis->next;
    return consult(diagnosis, true, false) &&
           (next->answer_count > 0 || consult(diagnosis, false, false)) &&
           (next->answer_count > 0 || consult(diagnosis, false, true));
}
