#include "verify/diagnose/diagnose.h"

#include <string.h>

#define SELFTEST_NAME "selftest"

static const struct {
    const char *name;
    const char *yes, *no;
    unsigned cost;
} kinds[] = {
    [INSPECTION_FITTED] = {"look", "fitted", "missing", 0},
    [INSPECTION_CONTINUITY] = {"continuity", "joined", "open", 0},
    [INSPECTION_RELAY] = {"relay", "clicks", "silent", 2},
    [INSPECTION_METER] = {"meter", NULL, NULL, 2},
    [INSPECTION_SELFTEST] = {"selftest", "runs", "blank", 3},
    [INSPECTION_CHECK] = {"check", "pass", "fail", 0 /* by its method */},
    [INSPECTION_PORTS] = {"ports", "yes", "no", COST_SLOW},
    [INSPECTION_CAPTURE] = {"capture", NULL, NULL, COST_SLOW + 1},
};

const char *inspection_answer(enum inspection_kind kind, bool yes)
{
    return yes ? kinds[kind].yes : kinds[kind].no;
}

const char *inspection_kind_name(enum inspection_kind kind)
{
    return kinds[kind].name;
}

unsigned inspection_cost(const struct clinic *clinic, const struct inspection *inspection)
{
    static const unsigned check_costs[] = {
        [METHOD_INSTRUCTIONS] = 1,
        [METHOD_VECTORS] = 1,
        [METHOD_LINT] = 1,
        [METHOD_PORTS] = COST_SLOW,
        [METHOD_TIMING] = COST_SLOW + 1,
        [METHOD_DIAL] = COST_SLOW + 2,
        [METHOD_SOFTWARE] = COST_SLOW + 3,
    };
    return inspection->kind == INSPECTION_CHECK
               ? check_costs[plan_check(clinic->rig->plan, inspection->check)->method]
               : kinds[inspection->kind].cost;
}

enum presence {
    ABSENT,
    FITTED,
    ASSUMED,
};

static enum presence presence_in(const struct board *board, const char *revision, const char *ref)
{
    struct diag unbuilt;
    struct netlist *netlist = board_build(board, revision, NULL, 0, &unbuilt);
    uint32_t index = netlist ? netlist_find_component(netlist, ref) : NO_INDEX;
    enum presence presence = ABSENT;
    if (index != NO_INDEX)
        presence = component_is_assumed(&netlist->components[index]) ? ASSUMED : FITTED;
    netlist_destroy(netlist);
    return presence;
}

bool part_is_untraced(const struct board *board, const char *ref)
{
    if (presence_in(board, NULL, ref) != ABSENT)
        return false;
    const struct board_info *info = board_info(board);
    for (size_t i = 0; i < info->revision_count; i++) {
        if (presence_in(board, info->revisions[i].name, ref) == ASSUMED)
            return true;
    }
    return false;
}

struct parser {
    const struct clinic *clinic;
    struct observation *observation;
    struct inspection *inspection;
    char *name; /* a copy, to cut up */
    struct diag *diag;
};

/* Makes the inspection one of this kind, if the answer is one of that kind's two. */
static bool answers_as(struct parser *parser, enum inspection_kind kind)
{
    struct observation *observation = parser->observation;
    parser->inspection->kind = kind;
    observation->yes = text_equal_nocase(observation->answer, kinds[kind].yes);
    return observation->yes || text_equal_nocase(observation->answer, kinds[kind].no);
}

static bool expect_answer(struct parser *parser, enum inspection_kind kind)
{
    return answers_as(parser, kind) ||
           diag_fail(parser->diag, "the answer must be %s or %s", kinds[kind].yes, kinds[kind].no);
}

typedef bool finder(const struct netlist *netlist, const char *name, struct diag *diag);

static bool has_point(const struct netlist *netlist, const char *name, struct diag *diag)
{
    struct netlist_point point;
    return netlist_find_point(netlist, name, &point, diag);
}

static bool has_part(const struct netlist *netlist, const char *ref, struct diag *diag)
{
    return netlist_find_component(netlist, ref) != NO_INDEX ||
           diag_fail(diag, "no revision has a part \"%s\"", ref);
}

static bool has_relay(const struct netlist *netlist, const char *ref, struct diag *diag)
{
    return has_part(netlist, ref, diag) &&
           (netlist->components[netlist_find_component(netlist, ref)].part->kind == PART_RELAY ||
            diag_fail(diag, "%s is not a relay", ref));
}

/* A name will do if any revision has it. */
static bool take_subject(struct parser *parser, size_t which, char *text, finder *has)
{
    const struct clinic *clinic = parser->clinic;
    const char *name = parser->inspection->subjects[which] = text_trim(text);
    bool found = has(clinic->rig->computer.netlist, name, parser->diag);
    const struct board_info *info = board_info(clinic->rig->board);
    for (size_t i = 0; !found && i < info->revision_count; i++) {
        struct diag ignored;
        struct netlist *netlist =
            board_build(clinic->rig->board, info->revisions[i].name, NULL, 0, &ignored);
        found = netlist && has(netlist, name, &ignored);
        netlist_destroy(netlist);
    }
    return found;
}

static bool need_connector(const struct parser *parser)
{
    return parser->clinic->rig->computer.netlist->connector != NO_INDEX ||
           diag_fail(parser->diag, "the board has no bus connector, so no host can power it");
}

/* Cuts "@1E:00,81" off the name. */
static bool parse_state(struct parser *parser)
{
    struct card_state *state = &parser->inspection->state;
    char *rest = parser->name;
    text_cut(&rest, "@");
    if (!rest || text_equal_nocase(rest, "reset"))
        return true;
    const char *port = text_cut(&rest, ":");
    uint32_t value = 0;
    if (!rest)
        return diag_fail(parser->diag, "write the state as @PORT:BYTE, such as @1E:81");
    if (!parse_hex(port, UINT8_MAX, &value, parser->diag))
        return false;
    state->port = (uint8_t)value;
    while (rest) {
        if (state->count == STATE_MAX_WRITES)
            return diag_fail(parser->diag, "a state has at most %d bytes", STATE_MAX_WRITES);
        if (!parse_hex(text_cut(&rest, ","), UINT8_MAX, &value, parser->diag))
            return false;
        state->bytes[state->count++] = (uint8_t)value;
    }
    return true;
}

static bool parse_check(struct parser *parser)
{
    const struct clinic *clinic = parser->clinic;
    size_t *check = &parser->inspection->check;
    if (!plan_find_check(clinic->rig->plan, parser->name, check, parser->diag) ||
        !expect_answer(parser, INSPECTION_CHECK))
        return false;
    struct check_result result = {0};
    struct specimen own;
    specimen_open(&own, clinic->rig, rig_variant(clinic->rig, NULL));
    bool runs = check_run(&own, *check, &result) != CHECK_NOT_RUN ||
                diag_fail(parser->diag, "the check cannot be simulated: %s", result.reason);
    check_result_finish(&result);
    specimen_close(&own);
    return runs;
}

static bool parse_selftest(struct parser *parser)
{
    const struct clinic *clinic = parser->clinic;
    struct selftest_report screen;
    if (!clinic->selftest)
        return diag_fail(parser->diag, "the board has no " SELFTEST_FIRMWARE);
    if (!selftest_run(clinic->selftest, &clinic->rig->computer, &screen, parser->diag))
        return false;
    const char *dot = strchr(parser->name, '.');
    if (!dot)
        return expect_answer(parser, INSPECTION_SELFTEST);
    parser->inspection->kind = INSPECTION_SELFTEST;
    parser->inspection->subjects[0] = dot + 1;
    if (!screen.shown || selftest_value(&screen, dot + 1))
        return true;
    struct strbuf names = {0};
    struct lines lines = {.rest = screen.text};
    for (const char *line; (line = lines_next(&lines)) && *line;)
        strbuf_printf(&names, "%s%.*s", names.length ? ", " : "", (int)strcspn(line, "="), line);
    diag_fail(parser->diag, "the self-test shows no such result; it has %s", strbuf_text(&names));
    strbuf_finish(&names);
    return false;
}

/* Whether the name is that word, alone or before that mark. */
static bool is_headed(const char *name, const char *word, char mark)
{
    return text_starts_with_nocase(name, word) &&
           (!name[strlen(word)] || name[strlen(word)] == mark);
}

static bool parse_ports(struct parser *parser)
{
    struct observation *observation = parser->observation;
    const char *colon = strchr(parser->name, ':');
    parser->inspection->kind = INSPECTION_PORTS;
    if (!colon) {
        memset(&observation->tried, UINT8_MAX, sizeof observation->tried);
        return port_list_parse(observation->answer, &observation->answering, parser->diag);
    }
    if (!port_list_parse(colon + 1, &observation->tried, parser->diag) ||
        !expect_answer(parser, INSPECTION_PORTS))
        return false;
    if (observation->yes)
        observation->answering = observation->tried;
    return true;
}

static bool parse_continuity(struct parser *parser)
{
    char *second = parser->name;
    char *first = text_cut(&second, ",");
    if (!second)
        return diag_fail(parser->diag, "a continuity test needs two pins, as in U1.9,J1.16=open");
    return expect_answer(parser, INSPECTION_CONTINUITY) &&
           take_subject(parser, 0, first, has_point) && take_subject(parser, 1, second, has_point);
}

static bool parse_look(struct parser *parser)
{
    parser->inspection->is_untraced =
        part_is_untraced(parser->clinic->rig->board, text_trim(parser->name));
    return take_subject(parser, 0, parser->name, has_part);
}

static bool parse_relay(struct parser *parser)
{
    return need_connector(parser) && parse_state(parser) &&
           take_subject(parser, 0, parser->name, has_relay) &&
           (parser->inspection->state.count > 0 ||
            diag_fail(parser->diag, "say which write should move it, as in @1E:00,81"));
}

static bool parse_meter(struct parser *parser)
{
    parser->inspection->kind = INSPECTION_METER;
    if (!parse_value(parser->observation->answer, UNIT_VOLT, &parser->observation->volts,
                     parser->diag))
        return diag_fail(parser->diag, "the answer is none of pass or fail, joined or open, fitted "
                                       "or missing, clicks or silent, or a voltage such as 0.7V");
    return need_connector(parser) && parse_state(parser) &&
           take_subject(parser, 0, parser->name, has_point);
}

/* A plan may call a check anything, so its names come first. */
static bool parse_inspection(struct parser *parser)
{
    struct inspection *inspection = parser->inspection;
    const char *name = parser->name;
    struct diag no_check;
    bool names_check =
        plan_find_check(parser->clinic->rig->plan, name, &inspection->check, &no_check);
    if (names_check && answers_as(parser, INSPECTION_CHECK))
        return parse_check(parser);
    if (is_headed(name, SELFTEST_NAME, '.'))
        return parse_selftest(parser);
    inspection->writes = is_headed(name, "ports", ':') || is_headed(name, "writes", ':');
    inspection->reads = is_headed(name, "ports", ':') || is_headed(name, "reads", ':');
    if (inspection->writes || inspection->reads)
        return need_connector(parser) && parse_ports(parser);
    if (answers_as(parser, INSPECTION_CHECK) ||
        (names_check && !has_point(parser->clinic->rig->computer.netlist, name, &no_check)))
        return parse_check(parser);
    if (answers_as(parser, INSPECTION_FITTED))
        return parse_look(parser);
    if (answers_as(parser, INSPECTION_RELAY))
        return parse_relay(parser);
    if (answers_as(parser, INSPECTION_CONTINUITY) || name[strcspn(name, ",@")] == ',')
        return parse_continuity(parser);
    return parse_meter(parser);
}

bool observation_parse(const struct clinic *clinic, const char *text,
                       struct observation *observation, struct arena *arena, struct diag *diag)
{
    char *name = arena_strdup(arena, text);
    char *sign = strrchr(name, '=');
    if (!sign)
        return diag_fail(diag, "write NAME=VALUE, as in presence=fail");
    *sign = '\0';
    *observation = (struct observation){
        .inspection.name = text_trim(name),
        .answer = text_trim(sign + 1),
    };
    if (!*observation->inspection.name || !*observation->answer)
        return diag_fail(diag, "write NAME=VALUE, as in presence=fail");
    return parse_inspection(&(struct parser){
        .clinic = clinic,
        .observation = observation,
        .inspection = &observation->inspection,
        .name = arena_strdup(arena, observation->inspection.name),
        .diag = diag,
    });
}
