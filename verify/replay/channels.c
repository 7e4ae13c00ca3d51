/*
 * What each channel of a capture is: a bus line, a pin or net of the card, or nothing we know.
 *
 * The user's maps come first. Each other line goes to the channel with the best claim, by its usual
 * name or the board's name for it, and what is left is looked for among the card's pins and nets.
 */
#include "verify/replay/loaded.h"

#include <string.h>

#define MOST_MAPS 1024

/* How good a channel's claim to a line is. */
enum claim {
    CLAIM_NONE,
    CLAIM_DISPUTED_NAME, /* a usual name that the board gives to another net */
    CLAIM_CARD_PIN,
    CLAIM_NAME,
    CLAIM_GIVEN,
};

struct candidate {
    enum claim claim;
    enum bus_line line;
    const char *point; /* NULL if the card has nothing of its name */
    uint32_t net;
    bool given;
};

struct mapper {
    struct replay *replay;
    const struct capture *capture;
    const struct netlist *netlist;
    struct diag *diag;
    struct arena scratch;
    struct map loose_nets; /* by loose_name */
    struct candidate *candidates;
    size_t map_count;
};

/* One spelling for "/READ", "~{READ}", "READ#" and "READ_n", and another for "READ". */
static const char *loose_name(struct mapper *mapper, const char *name)
{
    size_t length = strlen(name);
    bool suffixed = length > 2 && text_equal_nocase(name + length - 2, "_n");
    char *loose = arena_alloc(&mapper->scratch, length + 2, 1);
    char *out = loose;
    *out++ = suffixed || strpbrk(name, "/~!#") ? '/' : '+';
    for (size_t i = 0; i < length - (suffixed ? 2 : 0); i++) {
        if (text_is_letter(name[i]) || text_is_digit(name[i]))
            *out++ = text_upper(name[i]);
    }
    return loose;
}

static bool same_letters(struct mapper *mapper, const char *a, const char *b)
{
    return strcmp(loose_name(mapper, a) + 1, loose_name(mapper, b) + 1) == 0;
}

static void index_nets(struct mapper *mapper)
{
    for (size_t i = 0; mapper->netlist && i < mapper->netlist->net_count; i++) {
        const char *loose = loose_name(mapper, mapper->netlist->nets[i].name);
        if (!map_add(&mapper->loose_nets, loose, i))
            map_set(&mapper->loose_nets, loose, NO_INDEX); /* ambiguous */
    }
}

static bool try_point(struct mapper *mapper, const char *name, struct candidate *candidate,
                      struct diag *diag)
{
    struct netlist_point point;
    if (!netlist_find_point(mapper->netlist, name, &point, diag))
        return false;
    char pin[PIN_NAME_SIZE];
    const struct net *net = &mapper->netlist->nets[point.net];
    bool is_pin = point.pin.component != NO_INDEX;
    candidate->point =
        arena_strdup(&mapper->replay->arena,
                     is_pin ? netlist_pin_name(mapper->netlist, point.pin, pin) : net->name);
    candidate->net = point.net;
    if (net->lines) {
        candidate->line = (enum bus_line)lowest_bit(net->lines);
        candidate->claim = is_pin ? CLAIM_CARD_PIN : CLAIM_NAME;
    }
    return true;
}

#define PIN_SEPARATORS "._-: "

/* `pin` ends at any of `ends`. */
static bool try_pin_of(struct mapper *mapper, const char *ref, const char *pin, const char *ends,
                       struct candidate *candidate)
{
    struct diag unused;
    pin += strspn(pin, PIN_SEPARATORS);
    const char *whole =
        arena_format(&mapper->scratch, "%s.%.*s", ref, (int)strcspn(pin, ends), pin);
    return *pin && netlist_find_component(mapper->netlist, ref) != NO_INDEX &&
           try_point(mapper, whole, candidate, &unused);
}

/* "U4.9" may come as U4_9, U4-9 or U4:9, or as 9 or _9_2Q in a scope U4. */
static bool try_pin(struct mapper *mapper, const struct capture_channel *channel,
                    struct candidate *candidate)
{
    size_t length = strcspn(channel->name, PIN_SEPARATORS);
    const char *ref = arena_strndup(&mapper->scratch, channel->name, length);
    return try_pin_of(mapper, ref, channel->name + length, "", candidate) ||
           try_pin_of(mapper, channel->scope, channel->name, "_", candidate);
}

static bool try_net(struct mapper *mapper, const char *name, struct candidate *candidate)
{
    struct diag unused;
    size_t net = map_get(&mapper->loose_nets, loose_name(mapper, name));
    if (net == MAP_MISSING)
        return false;
    return try_point(mapper, net == NO_INDEX ? name : mapper->netlist->nets[net].name, candidate,
                     &unused);
}

static struct candidate guess(struct mapper *mapper, const struct capture_channel *channel)
{
    struct candidate candidate = {.line = LINE_NONE};
    if (mapper->netlist && try_pin(mapper, channel, &candidate))
        return candidate;
    bool on_card = mapper->netlist && try_net(mapper, channel->name, &candidate);
    enum bus_line usual = line_by_usual_name(mapper->replay->protocol, channel->name);
    if (usual == LINE_NONE || candidate.line != LINE_NONE)
        return candidate;
    /* Our own files say which side a name is on. A card's /READ or BD0 is not the Z80's. */
    bool on_host = strcmp(channel->scope, "bus") == 0 || strcmp(channel->scope, "cpu") == 0;
    if (!on_card || on_host)
        return (struct candidate){.claim = CLAIM_NAME, .line = usual};
    if (same_letters(mapper, candidate.point, mapper->replay->bus->names[usual])) {
        candidate.line = usual;
        candidate.claim = CLAIM_DISPUTED_NAME;
    }
    return candidate;
}

/* What the user wrote after the equals sign. The board's own names go before the usual ones. */
static bool resolve_signal(struct mapper *mapper, const char *signal, struct candidate *candidate)
{
    *candidate = (struct candidate){.line = LINE_NONE, .given = true};
    if (strcmp(signal, "-") == 0)
        return true;
    enum bus_line usual = line_by_usual_name(mapper->replay->protocol, signal);
    bool is_exact =
        usual != LINE_NONE && text_equal_nocase(signal, mapper->replay->bus->names[usual]);
    if (!is_exact && mapper->netlist && try_point(mapper, signal, candidate, mapper->diag))
        return true;
    if (usual != LINE_NONE) {
        candidate->line = usual;
        candidate->claim = CLAIM_GIVEN;
        return true;
    }
    if (!mapper->netlist)
        diag_fail(mapper->diag,
                  "\"%s\" is not a bus line, such as A0, D7 or /RD; a card's pins need a BOARD",
                  signal);
    return false;
}

/* If `wanted` is the channel, or its vector, gives what follows in its name: "" or "[3]". */
static const char *match_channel(const struct capture_channel *channel, const char *wanted)
{
    size_t scope = strlen(channel->scope);
    if (scope && text_starts_with_nocase(wanted, channel->scope) && wanted[scope] == '.' &&
        !text_equal_nocase(wanted, channel->name))
        wanted += scope + 1;
    if (!*wanted || !text_starts_with_nocase(channel->name, wanted))
        return NULL;
    const char *rest = channel->name + strlen(wanted);
    return !*rest || *rest == '[' ? rest : NULL;
}

static bool give_channel(struct mapper *mapper, size_t index, const char *signal, const char *bit)
{
    struct candidate *candidate = &mapper->candidates[index];
    if (candidate->given)
        return diag_fail(mapper->diag, "the channel \"%s\" is mapped twice",
                         mapper->capture->channels[index].name);
    const char *whole =
        arena_format(&mapper->scratch, "%s%s", signal, strcmp(signal, "-") == 0 ? "" : bit);
    return resolve_signal(mapper, whole, candidate);
}

/* Where the file has no names, 3, D3, CH3 and Data[3] can only mean its Channel 3. */
static const char *channel_meant(const struct mapper *mapper, const char *written)
{
    const char *number = written + strcspn(written, "0123456789");
    int digits = (int)strspn(number, "0123456789");
    if (!mapper->capture->is_unnamed || digits == 0 || number[digits + (number[digits] == ']')])
        return written;
    return arena_format(&mapper->replay->arena, CAPTURE_UNNAMED_CHANNEL "%.*s", digits, number);
}

static bool apply_pair(struct mapper *mapper, char *pair)
{
    char *equals = strrchr(pair, '=');
    if (!equals)
        return diag_fail(mapper->diag, "\"%s\" is not CHANNEL=SIGNAL", pair);
    if (++mapper->map_count > MOST_MAPS)
        return diag_fail(mapper->diag, "more than %d maps", MOST_MAPS);
    *equals = '\0';
    const char *signal = text_trim(equals + 1);
    struct suggestion near = {.wanted = channel_meant(mapper, text_trim(pair))};
    bool found = false;
    for (size_t i = 0; i < mapper->capture->channel_count; i++) {
        const char *bit = match_channel(&mapper->capture->channels[i], near.wanted);
        if (bit && !give_channel(mapper, i, signal, bit))
            return false;
        found |= bit != NULL;
    }
    for (size_t i = 0; !found && i < mapper->capture->channel_count; i++)
        suggest_consider(&near, mapper->capture->channels[i].name);
    return found || diag_fail(mapper->diag, "the capture has no channel \"%s\"%s", near.wanted,
                              suggest_hint(&near));
}

static bool apply_list(struct mapper *mapper, char *list)
{
    for (char *rest = list, *pair; (pair = text_next_word(&rest, ","));) {
        if (*text_skip_spaces(pair) && !apply_pair(mapper, pair))
            return false;
    }
    return true;
}

/* After a pair, a comment's # begins a word. Those of "RD#" and "Probe #1=A0" do not count. */
static char *without_comment(char *line)
{
    if (*text_skip_spaces(line) == '#')
        *line = '\0';
    for (char *at = strchr(line, '='); at && *at; at++) {
        if (*at == '#' && text_is_space(at[-1]) && !text_is_digit(at[1])) {
            *at = '\0';
            break;
        }
    }
    return line;
}

static bool apply_map(struct mapper *mapper, const char *map)
{
    bool is_file = !strchr(map, '=');
    if (is_file && !path_exists(map))
        return diag_fail(mapper->diag, "--map: \"%s\" is neither CHANNEL=SIGNAL nor a file", map);
    char *text = is_file ? file_read_text(map, MEBIBYTE, mapper->diag) : must_strdup(map);
    if (!text)
        return false;
    struct lines lines = {.rest = text};
    bool ok = true;
    for (char *line; ok && (line = lines_next(&lines));)
        ok = apply_list(mapper, is_file ? without_comment(line) : line);
    free(text);
    if (!ok && is_file)
        return diag_locate(mapper->diag, map, lines.number, 0);
    return ok || diag_prefix(mapper->diag, "--map");
}

static bool award_lines(struct mapper *mapper)
{
    struct replay *replay = mapper->replay;
    const struct capture_channel *channels = mapper->capture->channels;
    enum claim best[LINE_COUNT] = {0};
    for (size_t i = 0; i < mapper->capture->channel_count; i++) {
        const struct candidate *candidate = &mapper->candidates[i];
        enum bus_line line = candidate->line;
        if (line == LINE_NONE)
            continue;
        enum claim claim = candidate->claim;
        if (candidate->given && claim == CLAIM_NAME)
            claim = CLAIM_GIVEN;
        if (claim == CLAIM_GIVEN && best[line] == CLAIM_GIVEN &&
            channels[replay->channel_of[line]].track != channels[i].track)
            return diag_fail(mapper->diag, "--map: both \"%s\" and \"%s\" are mapped to %s",
                             channels[replay->channel_of[line]].name, channels[i].name,
                             mapper->replay->bus->names[line]);
        if (claim > best[line]) {
            best[line] = claim;
            replay->channel_of[line] = i;
            replay->captured |= BIT(line);
        }
    }
    return true;
}

static bool same_signal(const struct capture *capture, size_t channel, size_t other)
{
    const struct track *a = &capture->tracks[capture->channels[channel].track];
    const struct track *b = &capture->tracks[capture->channels[other].track];
    for (size_t i = 0; a != b && a->count == b->count && i < a->count; i++) {
        if (a->edges[i].time != b->edges[i].time || a->edges[i].level != b->edges[i].level)
            return false;
    }
    return a->count == b->count;
}

/* `first_on` holds, by net, 1 + the first channel that is compared there. */
static enum channel_use choose_use(const struct mapper *mapper, size_t channel, size_t *first_on)
{
    const struct candidate *candidate = &mapper->candidates[channel];
    if (candidate->line != LINE_NONE) {
        size_t winner = mapper->replay->channel_of[candidate->line];
        if (winner == channel)
            return CHANNEL_LINE;
        if (!candidate->point || same_signal(mapper->capture, channel, winner))
            return CHANNEL_REPEAT;
    }
    if (!candidate->point)
        return CHANNEL_IGNORED;
    size_t *first = &first_on[candidate->net];
    if (*first && same_signal(mapper->capture, channel, *first - 1))
        return CHANNEL_REPEAT;
    *first = *first ? *first : channel + 1;
    return CHANNEL_POINT;
}

static void assign_roles(struct mapper *mapper)
{
    size_t net_count = mapper->netlist ? mapper->netlist->net_count : 0;
    size_t *first_on = arena_alloc(&mapper->scratch, net_count, sizeof *first_on);
    for (size_t i = 0; i < mapper->capture->channel_count; i++) {
        const struct candidate *candidate = &mapper->candidates[i];
        struct channel_role role = {choose_use(mapper, i, first_on), candidate->line,
                                    candidate->point, candidate->given};
        if (role.use != CHANNEL_POINT && role.line != LINE_NONE)
            role.signal = mapper->replay->bus->names[role.line];
        mapper->replay->roles[i] = role;
    }
}

static bool apply_assumption(struct replay *replay, char *pair, struct diag *diag)
{
    char *equals = strchr(pair, '=');
    const char *value = equals ? text_trim(equals + 1) : "";
    if (!equals || (strcmp(value, "0") != 0 && strcmp(value, "1") != 0))
        return diag_fail(diag, "--assume: \"%s\" is not LINE=0 or LINE=1", pair);
    *equals = '\0';
    enum bus_line line = line_by_usual_name(replay->protocol, pair);
    if (line == LINE_NONE)
        return diag_fail(diag, "--assume: \"%s\" is not a bus line, such as A7 or /M1", pair);
    if (replay->captured & BIT(line))
        return diag_fail(diag, "--assume: the capture has %s; to drop its channel, --map CHANNEL=-",
                         replay->bus->names[line]);
    levels_set(&replay->assumed, line, *value == '1' ? LEVEL_1 : LEVEL_0);
    return true;
}

static bool apply_assumptions(struct replay *replay, const char *list, struct diag *diag)
{
    for (char *rest = arena_strdup(&replay->arena, list), *pair;
         (pair = text_next_word(&rest, ","));) {
        if (!apply_assumption(replay, pair, diag))
            return false;
    }
    return true;
}

bool map_channels(struct replay *replay, const struct replay_config *config, struct diag *diag)
{
    const struct capture *capture = replay->capture;
    replay->assumed.unknown = LINES_ALL;
    replay->roles = arena_alloc(&replay->arena, capture->channel_count, sizeof *replay->roles);
    struct mapper mapper = {replay, capture, config->netlist, .diag = diag};
    mapper.candidates =
        arena_alloc(&mapper.scratch, capture->channel_count, sizeof *mapper.candidates);
    index_nets(&mapper);
    bool ok = true;
    for (size_t i = 0; ok && i < config->map_count; i++)
        ok = apply_map(&mapper, config->maps[i]);
    for (size_t i = 0; ok && i < capture->channel_count; i++) {
        if (!mapper.candidates[i].given)
            mapper.candidates[i] = guess(&mapper, &capture->channels[i]);
    }
    ok = ok && award_lines(&mapper);
    if (ok)
        assign_roles(&mapper);
    for (size_t i = 0; ok && i < config->assumption_count; i++)
        ok = apply_assumptions(replay, config->assumptions[i], diag);
    map_finish(&mapper.loose_nets);
    arena_finish(&mapper.scratch);
    return ok;
}
