/* "ports": the card answers where it should, and collides with nobody. */
#include "verify/checks/kind.h"

#include "base/text.h"
#include "verify/ports.h"

#include <string.h>

struct port_set {
    bool given;
    struct byte_set ports;
};

struct ports_spec {
    struct port_set write, read, only;
};

/* "1E", "80-9F" or "xxx1111x". */
static bool add_ports(char *text, struct byte_set *set, struct diag *diag)
{
    char *dash = strchr(text, '-');
    if (dash)
        *dash = '\0';
    struct bit_pattern first;
    struct bit_pattern last;
    if (!bit_pattern_parse(text_trim(text), 8, &first, diag) ||
        !bit_pattern_parse(dash ? text_trim(dash + 1) : first.text, 8, &last, diag))
        return false;
    bool plain = (first.cared & last.cared) == UINT8_MAX;
    if (first.undriven || (dash && (!plain || last.value < first.value)))
        return diag_fail(diag, "write ports as \"1E\", \"80-9F\" or \"xxx1111x\"");
    for (unsigned port = 0; port < BYTE_VALUES; port++) {
        if (dash ? port >= first.value && port <= last.value : (port & first.cared) == first.value)
            byte_set_add(set, port);
    }
    return true;
}

static bool read_set(struct plan_reader *reader, const cJSON *list, struct port_set *set)
{
    set->given = list != NULL;
    FOR_EACH_ENTRY (item, list) {
        if (!json_expect(reader->doc, item, JSON_STRING, reader->diag))
            return false;
        char *rest = arena_strdup(reader->arena, item->valuestring);
        if (text_equal_nocase(rest, "none"))
            continue;
        while (rest) {
            if (!add_ports(strsep(&rest, ","), &set->ports, reader->diag))
                return reader_locate(reader, item);
        }
    }
    return true;
}

static bool read_ports(struct plan_reader *reader, const cJSON *check, void *context)
{
    struct ports_spec *spec = context;
    const cJSON *object = json_member(check, "ports");
    return reader_keys(reader, object, JSON_KEYS("write", "read", "only")) &&
           read_set(reader, json_member(object, "write"), &spec->write) &&
           read_set(reader, json_member(object, "read"), &spec->read) &&
           read_set(reader, json_member(object, "only"), &spec->only);
}

static const char *spell(struct trial *trial, const struct byte_set *set)
{
    struct strbuf text = {0};
    byte_set_list(set, &text);
    if (byte_set_count(set) > 2) {
        strbuf_append(&text, " (");
        byte_set_patterns(set, &text);
        strbuf_append(&text, ")");
    }
    return trial_keep(trial, &text);
}

static const char *instruction_at(struct trial *trial, enum port_access access, unsigned port)
{
    return trial_text(trial, access == PORT_WRITE ? "OUT (%02X),A" : "IN A,(%02X)", port);
}

static void judge_exact(struct trial *trial, enum port_access access, const struct port_set *wanted,
                        const struct byte_set *found, const char *command)
{
    struct check_failure *failure =
        wanted->given && !byte_set_equal(&wanted->ports, found) ? trial_fail(trial) : NULL;
    if (!failure)
        return;
    unsigned port = 0;
    while (byte_set_has(found, port) == byte_set_has(&wanted->ports, port))
        port++;
    const char *verb = access == PORT_WRITE ? "takes writes" : "answers reads";
    *failure = (struct check_failure){
        .expected = trial_text(trial, "the card %s at %s", verb, spell(trial, &wanted->ports)),
        .observed = trial_text(trial, "at %s", spell(trial, found)),
        .instruction = instruction_at(trial, access, port),
        .command = command,
    };
}

static void judge_only(struct trial *trial, const struct port_set *only,
                       const struct ports_report *report, const char *command)
{
    struct byte_set found = report->write;
    byte_set_join(&found, &report->read);
    unsigned port = 0;
    while (port < BYTE_VALUES && (!byte_set_has(&found, port) || byte_set_has(&only->ports, port)))
        port++;
    struct check_failure *failure = only->given && port < BYTE_VALUES ? trial_fail(trial) : NULL;
    if (failure)
        *failure = (struct check_failure){
            .expected = trial_text(trial, "no answer outside %s", spell(trial, &only->ports)),
            .observed = trial_text(trial, "answers at %s", spell(trial, &found)),
            .instruction = instruction_at(
                trial, byte_set_has(&report->write, port) ? PORT_WRITE : PORT_READ, port),
            .command = command,
        };
}

/* All conflicts make one failure, a line for each cause. */
static void judge_conflicts(struct trial *trial, const struct ports_report *report,
                            const char *command)
{
    struct strbuf causes = {0};
    for (size_t i = 0; i < report->remark_count; i++) {
        if (report->remarks[i].severity == SEVERITY_ERROR)
            strbuf_printf(&causes, "%s%s", causes.length ? "\n" : "", report->remarks[i].text);
    }
    const char *observed = trial_keep(trial, &causes);
    struct check_failure *failure =
        *observed || report->conflict_count > 0 ? trial_fail(trial) : NULL;
    if (!failure)
        return;
    *failure = (struct check_failure){
        .expected = "no conflict with the host", .observed = observed, .command = command};
    if (report->conflict_count > 0)
        failure->instruction =
            instruction_at(trial, report->conflicts[0].access, report->conflicts[0].port);
}

static void run_ports(const void *context, struct trial *trial)
{
    const struct ports_spec *spec = context;
    if (!trial_needs_connector(trial))
        return;
    struct diag diag;
    struct ports_report *report =
        ports_survey(&(struct ports_config){.computer = trial->setup.computer}, &diag);
    if (!report) {
        trial_give_up(trial, diag.message);
        return;
    }
    struct strbuf begun = command_begin(trial, "ports");
    const char *command = command_end(trial, &begun, true);
    judge_only(trial, &spec->only, report, command);
    /* Ports that should not answer at all need not be reported a second time. */
    if (trial->status == CHECK_PASS) {
        judge_exact(trial, PORT_WRITE, &spec->write, &report->write, command);
        judge_exact(trial, PORT_READ, &spec->read, &report->read, command);
    }
    judge_conflicts(trial, report, command);
    trial_judge_findings(trial, &report->findings, SEVERITY_ERROR, command);
    trial_keep_findings(trial, &report->findings);
    trial_note(trial, "Writes: %s; reads: %s", spell(trial, &report->write),
               spell(trial, &report->read));
    ports_report_destroy(report);
}

static const char *const keys[] = {"ports", NULL};

const struct check_kind ports_check = {
    .keys = keys, .spec_size = sizeof(struct ports_spec), .read = read_ports, .run = run_ports};
