#include "verify/diagnose/patient.h"

#include <string.h>

bool patient_open(struct patient *patient, const struct diagnosis *diagnosis,
                  const struct candidate *candidate)
{
    *patient = (struct patient){
        .clinic = &diagnosis->config.clinic,
        .sound = diagnosis->bases[candidate->base].netlist,
        .has_one_fault = candidate->fault_count == 1,
    };
    return specimen_open(&patient->specimen, patient->clinic->rig,
                         candidate_variant(diagnosis, candidate));
}

void patient_close(struct patient *patient)
{
    arena_finish(&patient->arena);
    specimen_close(&patient->specimen);
}

static const struct readings *readings_in(struct patient *patient, const struct card_state *state)
{
    for (size_t i = 0; i < patient->reading_count; i++) {
        if (memcmp(&patient->readings[i].state, state, sizeof *state) == 0)
            return &patient->readings[i];
    }
    struct readings *readings =
        ARENA_PUSH(&patient->arena, patient->readings, patient->reading_count);
    *readings = readings_take(&patient->specimen.computer, state, &patient->arena);
    return readings;
}

uint32_t net_named(const struct netlist *netlist, const char *name)
{
    struct netlist_point point;
    struct diag absent;
    return netlist_find_point(netlist, name, &point, &absent) ? point.net : NO_INDEX;
}

/* The pad of a part that is missing or dead can still be probed: it is on the net that it was. */
static uint32_t find_net(const struct patient *patient, const char *name)
{
    uint32_t found = net_named(patient->specimen.netlist, name);
    uint32_t before = patient->has_one_fault ? net_named(patient->sound, name) : NO_INDEX;
    if (found != NO_INDEX || before == NO_INDEX)
        return found;
    const struct net *net = &patient->sound->nets[before];
    for (size_t i = 0; i < net->pin_count; i++) {
        /* A switch took part of its net with it. */
        if (patient->sound->components[net->pins[i].component].part->kind == PART_SWITCH)
            return NO_INDEX;
        char pin[PIN_NAME_SIZE];
        if (found == NO_INDEX)
            found = net_named(patient->specimen.netlist,
                              netlist_pin_name(patient->sound, net->pins[i], pin));
    }
    return found != NO_INDEX ? found : net_named(patient->specimen.netlist, net->name);
}

static struct prediction predict_at_pins(struct patient *patient,
                                         const struct inspection *inspection)
{
    bool is_meter = inspection->kind == INSPECTION_METER;
    uint32_t first = find_net(patient, inspection->subjects[0]);
    uint32_t second = is_meter ? first : find_net(patient, inspection->subjects[1]);
    if (first == NO_INDEX || second == NO_INDEX)
        return (struct prediction){.certainty = UNKNOWN};
    return is_meter ? readings_in(patient, &inspection->state)->nets[first]
                    : predict_continuity(patient->specimen.netlist, first, second);
}

struct prediction patient_predict(struct patient *patient, const struct inspection *inspection)
{
    if (inspection->kind == INSPECTION_CHECK) {
        enum check_status status = check_run(&patient->specimen, inspection->check, NULL);
        return (struct prediction){.certainty = status == CHECK_NOT_RUN ? UNKNOWN : CERTAIN,
                                   .yes = status == CHECK_PASS};
    }
    if (inspection->kind == INSPECTION_METER || inspection->kind == INSPECTION_CONTINUITY)
        return predict_at_pins(patient, inspection);
    uint32_t component = netlist_find_component(patient->specimen.netlist, inspection->subjects[0]);
    /* The removal of a part also stands for its being dead, which no look shows. */
    if (inspection->kind == INSPECTION_FITTED && component == NO_INDEX &&
        (inspection->is_untraced ||
         netlist_find_component(patient->sound, inspection->subjects[0]) != NO_INDEX))
        return (struct prediction){.certainty = VARYING};
    if (inspection->kind == INSPECTION_FITTED || component == NO_INDEX)
        return (struct prediction){.yes = component != NO_INDEX};
    return readings_in(patient, &inspection->state)->clicks[component];
}

static enum fit judge_prediction(struct patient *patient, const struct observation *observation)
{
    struct prediction prediction = patient_predict(patient, &observation->inspection);
    if (prediction.certainty == UNKNOWN)
        return FIT_MAYBE;
    bool fits = observation->inspection.kind == INSPECTION_METER
                    ? observation->volts >= prediction.low && observation->volts <= prediction.high
                    : prediction.certainty == VARYING || observation->yes == prediction.yes;
    return fits ? FIT_YES : FIT_NO;
}

static enum fit judge_ports(struct patient *patient, const struct observation *observation,
                            struct byte_set *wrong)
{
    const struct port_survey *survey = specimen_survey(&patient->specimen);
    if (!survey)
        return FIT_MAYBE;
    const struct inspection *inspection = &observation->inspection;
    for (unsigned port = 0; port < BYTE_VALUES; port++) {
        bool answers = (inspection->writes && byte_set_has(&survey->write, port)) ||
                       (inspection->reads && byte_set_has(&survey->read, port));
        if (byte_set_has(&observation->tried, port) &&
            answers != byte_set_has(&observation->answering, port))
            byte_set_add(wrong, port);
    }
    return byte_set_count(wrong) ? FIT_NO : FIT_YES;
}

/* Runs are asked for in order. A --power-up that the user gave is kept. */
static const struct selftest_report *selftest_number(struct patient *patient, size_t run)
{
    struct selftest_report *screen = &patient->selftests[run];
    if (run < patient->selftest_count)
        return screen;
    struct computer_config config = patient->specimen.computer;
    config.floating = run % 2 ? FLOATING_00 : FLOATING_FF;
    if (config.sim.power_up == POWER_UP_X)
        config.sim.power_up = run / 2 ? POWER_UP_0 : POWER_UP_1;
    struct diag unfit;
    if (!selftest_run(patient->clinic->selftest, &config, screen, &unfit))
        *screen = (struct selftest_report){.unsure = true};
    patient->selftest_count++;
    return screen;
}

static struct byte_set compare_screen(const struct selftest_report *screen,
                                      const struct observation *observation)
{
    struct byte_set wrong = {0};
    const char *name = observation->inspection.subjects[0];
    if (!name) {
        if (screen->shown != observation->yes)
            byte_set_add(&wrong, 0);
        return wrong;
    }
    const char *shown = selftest_value(screen, name);
    size_t length = strlen(observation->answer);
    bool alike = shown && strcspn(shown, "\n") == length;
    for (size_t i = 0; i < length; i++) {
        if (!alike || text_lower(shown[i]) != text_lower(observation->answer[i]))
            byte_set_add(&wrong, i % BYTE_VALUES);
    }
    return wrong;
}

static enum fit judge_selftest(struct patient *patient, const struct observation *observation,
                               struct byte_set *wrong)
{
    enum fit fit = FIT_NO;
    for (size_t run = 0; run < SELFTEST_RUNS; run++) {
        const struct selftest_report *screen = selftest_number(patient, run);
        struct byte_set differences = compare_screen(screen, observation);
        if (byte_set_count(&differences) == 0)
            return FIT_YES;
        if (run == 0 || byte_set_count(&differences) < byte_set_count(wrong))
            *wrong = differences;
        if (screen->unsure)
            fit = FIT_MAYBE;
        if (screen->shorted)
            break;
    }
    return fit;
}

enum fit patient_judge(struct patient *patient, const struct observation *observation,
                       struct byte_set *wrong)
{
    const struct inspection *inspection = &observation->inspection;
    enum fit fit = FIT_NO;
    *wrong = (struct byte_set){0};
    if (inspection->kind == INSPECTION_PORTS)
        fit = judge_ports(patient, observation, wrong);
    else if (inspection->kind == INSPECTION_SELFTEST)
        fit = judge_selftest(patient, observation, wrong);
    else if (inspection->kind == INSPECTION_CAPTURE)
        fit = replay_agrees(inspection->replay, patient->specimen.netlist) ? FIT_YES : FIT_NO;
    else
        fit = judge_prediction(patient, observation);

    if (fit != FIT_NO)
        *wrong = (struct byte_set){0};
    else if (byte_set_count(wrong) == 0)
        byte_set_add(wrong, 0);
    return fit;
}

bool patient_may_seem_to_pass(const struct patient *patient, const struct inspection *inspection)
{
    if (inspection->kind != INSPECTION_CHECK)
        return false;
    struct check_result result = {0};
    check_run(&patient->specimen, inspection->check, &result);
    bool has_error = false;
    bool stops = false;
    for (size_t i = 0; i < result.finding_count; i++) {
        const struct finding *found = result.findings[i].occurrence;
        has_error |= found && result.findings[i].severity == SEVERITY_ERROR;
        stops |= found && finding_stops_computer(patient->specimen.netlist, found);
    }
    check_result_finish(&result);
    return has_error && !stops;
}
