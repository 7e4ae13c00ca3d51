#include "verify/diagnose/bench.h"

#include "base/text/text.h"

#include <string.h>

bool bench_open(struct bench *bench, const struct diagnosis *diagnosis,
                const struct candidate *candidate)
{
    const struct clinic *clinic = &diagnosis->config.clinic;
    struct variant variant = candidate_variant(diagnosis, candidate);
    struct diag unbuilt;
    *bench = (struct bench){
        .clinic = clinic,
        .netlist = board_build(clinic->board, variant.revision, variant.edits, variant.edit_count,
                               &unbuilt),
        .sound = diagnosis->bases[candidate->base].netlist,
        .has_one_fault = candidate->fault_count == 1,
        .computer = clinic->computer,
    };
    bench->computer.netlist = bench->netlist;
    variant_finish(&variant);
    return bench->netlist != NULL;
}

void bench_close(struct bench *bench)
{
    for (size_t i = 0; i < bench->reading_count; i++)
        readings_finish(&bench->readings[i]);
    free(bench->readings);
    ports_report_destroy(bench->ports);
    netlist_destroy(bench->netlist);
}

static const struct readings *readings_in(struct bench *bench, const struct card_state *state)
{
    for (size_t i = 0; i < bench->reading_count; i++) {
        if (memcmp(&bench->readings[i].state, state, sizeof *state) == 0)
            return &bench->readings[i];
    }
    struct readings *readings = ARRAY_PUSH(bench->readings, bench->reading_count);
    *readings = readings_take(&bench->computer, state);
    return readings;
}

static uint32_t net_named(const struct netlist *netlist, const char *name)
{
    struct netlist_point point;
    struct diag absent;
    return netlist_find_point(netlist, name, &point, &absent) ? point.net : NO_INDEX;
}

/* The pad of a part that is missing or dead can still be probed: it is on the net that it was. */
static uint32_t find_net(const struct bench *bench, const char *name)
{
    uint32_t found = net_named(bench->netlist, name);
    uint32_t before = bench->has_one_fault ? net_named(bench->sound, name) : NO_INDEX;
    if (found != NO_INDEX || before == NO_INDEX)
        return found;
    const struct net *net = &bench->sound->nets[before];
    for (size_t i = 0; i < net->pin_count; i++) {
        /* A switch took part of its net with it. */
        if (bench->sound->components[net->pins[i].component].part->kind == PART_SWITCH)
            return NO_INDEX;
        char pin[PIN_NAME_SIZE];
        if (found == NO_INDEX)
            found = net_named(bench->netlist, netlist_pin_name(bench->sound, net->pins[i], pin));
    }
    return found != NO_INDEX ? found : net_named(bench->netlist, net->name);
}

static struct prediction predict_at_pins(struct bench *bench, const struct question *question)
{
    bool is_meter = question->kind == QUESTION_METER;
    uint32_t first = find_net(bench, question->subjects[0]);
    uint32_t second = is_meter ? first : find_net(bench, question->subjects[1]);
    if (first == NO_INDEX || second == NO_INDEX)
        return (struct prediction){.certainty = UNKNOWN};
    return is_meter ? readings_in(bench, &question->state)->nets[first]
                    : predict_continuity(bench->netlist, first, second);
}

struct prediction bench_predict(struct bench *bench, const struct question *question)
{
    if (question->kind == QUESTION_CHECK) {
        struct check_setup setup = {.computer = bench->computer};
        enum check_status status = check_run(bench->clinic->plan, question->check, &setup, NULL);
        return (struct prediction){.certainty = status == CHECK_NOT_RUN ? UNKNOWN : CERTAIN,
                                   .yes = status == CHECK_PASS};
    }
    if (question->kind == QUESTION_METER || question->kind == QUESTION_CONTINUITY)
        return predict_at_pins(bench, question);
    uint32_t component = netlist_find_component(bench->netlist, question->subjects[0]);
    /* The removal of a part also stands for its being dead, which no look shows. */
    if (question->kind == QUESTION_FITTED && component == NO_INDEX &&
        (question->is_untraced ||
         netlist_find_component(bench->sound, question->subjects[0]) != NO_INDEX))
        return (struct prediction){.certainty = VARYING};
    if (question->kind == QUESTION_FITTED || component == NO_INDEX)
        return (struct prediction){.yes = component != NO_INDEX};
    return readings_in(bench, &question->state)->clicks[component];
}

static enum fit judge_prediction(struct bench *bench, const struct observation *observation)
{
    struct prediction prediction = bench_predict(bench, &observation->question);
    if (prediction.certainty == UNKNOWN)
        return FIT_MAYBE;
    bool fits = observation->question.kind == QUESTION_METER
                    ? observation->volts >= prediction.low && observation->volts <= prediction.high
                    : prediction.certainty == VARYING || observation->yes == prediction.yes;
    return fits ? FIT_YES : FIT_NO;
}

static enum fit judge_ports(struct bench *bench, const struct observation *observation,
                            struct byte_set *wrong)
{
    struct diag no_connector;
    if (!bench->ports)
        bench->ports =
            ports_survey(&(struct ports_config){.computer = bench->computer}, &no_connector);
    if (!bench->ports)
        return FIT_MAYBE;
    const struct question *question = &observation->question;
    for (unsigned port = 0; port < BYTE_VALUES; port++) {
        bool answers = (question->writes && byte_set_has(&bench->ports->write, port)) ||
                       (question->reads && byte_set_has(&bench->ports->read, port));
        if (byte_set_has(&observation->tried, port) &&
            answers != byte_set_has(&observation->answering, port))
            byte_set_add(wrong, port);
    }
    return byte_set_count(wrong) ? FIT_NO : FIT_YES;
}

/* Runs are asked for in order. A --power-up that the user gave is kept. */
static const struct selftest_report *selftest_number(struct bench *bench, size_t run)
{
    struct selftest_report *report = &bench->selftests[run];
    if (run < bench->selftest_count)
        return report;
    struct computer_config config = bench->computer;
    config.floating = run % 2 ? FLOATING_00 : FLOATING_FF;
    if (config.sim.power_up == POWER_UP_X)
        config.sim.power_up = run / 2 ? POWER_UP_0 : POWER_UP_1;
    struct diag unfit;
    if (!selftest_run(bench->clinic->selftest, &config, report, &unfit))
        *report = (struct selftest_report){.unsure = true};
    bench->selftest_count++;
    return report;
}

static struct byte_set compare_report(const struct selftest_report *report,
                                      const struct observation *observation)
{
    struct byte_set wrong = {0};
    const char *name = observation->question.subjects[0];
    if (!name) {
        if (report->shown != observation->yes)
            byte_set_add(&wrong, 0);
        return wrong;
    }
    const char *shown = selftest_value(report, name);
    size_t length = strlen(observation->answer);
    bool alike = shown && strcspn(shown, "\n") == length;
    for (size_t i = 0; i < length; i++) {
        if (!alike || text_lower(shown[i]) != text_lower(observation->answer[i]))
            byte_set_add(&wrong, i % BYTE_VALUES);
    }
    return wrong;
}

static enum fit judge_selftest(struct bench *bench, const struct observation *observation,
                               struct byte_set *wrong)
{
    enum fit fit = FIT_NO;
    for (size_t run = 0; run < SELFTEST_RUNS; run++) {
        const struct selftest_report *report = selftest_number(bench, run);
        struct byte_set differences = compare_report(report, observation);
        if (byte_set_count(&differences) == 0)
            return FIT_YES;
        if (run == 0 || byte_set_count(&differences) < byte_set_count(wrong))
            *wrong = differences;
        if (report->unsure)
            fit = FIT_MAYBE;
        if (report->shorted)
            break;
    }
    return fit;
}

enum fit bench_judge(struct bench *bench, const struct observation *observation,
                     struct byte_set *wrong)
{
    const struct question *question = &observation->question;
    enum fit fit = FIT_NO;
    *wrong = (struct byte_set){0};
    if (question->kind == QUESTION_PORTS)
        fit = judge_ports(bench, observation, wrong);
    else if (question->kind == QUESTION_SELFTEST)
        fit = judge_selftest(bench, observation, wrong);
    else if (question->kind == QUESTION_CAPTURE)
        fit = replay_agrees(question->replay, bench->netlist) ? FIT_YES : FIT_NO;
    else
        fit = judge_prediction(bench, observation);

    if (fit != FIT_NO)
        *wrong = (struct byte_set){0};
    else if (byte_set_count(wrong) == 0)
        byte_set_add(wrong, 0);
    return fit;
}

bool bench_may_seem_to_pass(const struct bench *bench, const struct question *question)
{
    if (question->kind != QUESTION_CHECK)
        return false;
    struct check_setup setup = {.computer = bench->computer};
    struct check_result result = {0};
    check_run(bench->clinic->plan, question->check, &setup, &result);
    bool has_error = false;
    bool stops = false;
    for (size_t i = 0; i < result.finding_count; i++) {
        const struct finding *found = result.findings[i].occurrence;
        has_error |= found && result.findings[i].severity == SEVERITY_ERROR;
        stops |= found && finding_stops_computer(bench->netlist, found);
    }
    check_result_finish(&result);
    return has_error && !stops;
}
