
#include "report/replay/listing.h"

#include <string.h>

enum {
    LABEL_COLUMN = 13,
    MOST_NAMES = 48,
};

static void print_labelled(struct report *report, enum style style, const char *label,
                           const char *text)
{
    if (*text)
        print_beside(report, style, LABEL_COLUMN, label, text);
}

static void print_lines(struct report *report, const struct bus_roles *bus, const char *label,
                        uint64_t lines)
{
    print_labelled(report, STYLE_PLAIN, label, report_keep(report, bus_lines_text(bus, lines)));
}

/* Whether the channel's name says all that there is to say. */
static bool is_obvious(const struct replay *replay, const struct capture_channel *channel,
                       const struct channel_role *role)
{
    return role->use == CHANNEL_LINE && !role->given &&
           line_by_usual_name(replay->protocol, channel->name) == role->line;
}

static void print_channels(struct report *report, const struct replay *replay, const char *label,
                           enum channel_use use)
{
    struct name_list list = {.most = MOST_NAMES};
    for (size_t i = 0; i < replay->capture->channel_count; i++) {
        const struct capture_channel *channel = &replay->capture->channels[i];
        const struct channel_role *role = &replay->roles[i];
        if (role->use != use || is_obvious(replay, channel, role))
            continue;
        bool is_renamed = role->signal && (role->given || use == CHANNEL_LINE) &&
                          !text_equal_nocase(role->signal, channel->name);
        const char *name = role->signal ? role->signal : channel->name;
        name_list_add(&list, is_renamed
                                 ? arena_format(&report->scratch, "%s=%s", channel->name, name)
                                 : name);
    }
    print_labelled(report, STYLE_PLAIN, label, report_keep(report, name_list_take(&list)));
}

static void add_channels(cJSON *list, const struct replay *replay)
{
    static const char *const uses[] = {[CHANNEL_IGNORED] = "ignored",
                                       [CHANNEL_LINE] = "line",
                                       [CHANNEL_POINT] = "card",
                                       [CHANNEL_REPEAT] = "repeat"};
    for (size_t i = 0; i < replay->capture->channel_count; i++) {
        const struct channel_role *role = &replay->roles[i];
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "name", replay->capture->channels[i].name);
        result_add_text(entry, "scope", replay->capture->channels[i].scope);
        result_add_text(entry, "use", uses[role->use]);
        result_add_text(entry, "signal", role->signal);
    }
}

/* An analyser's own names for its inputs look like the Z80's data lines. */
static bool may_be_unnamed(const struct replay *replay)
{
    bool has_ninth = false;
    for (size_t i = 0; i < replay->capture->channel_count; i++)
        has_ninth |= strcmp(replay->capture->channels[i].name, "D8") == 0;
    for (uint64_t rest = replay->captured & replay->bus->data; has_ninth && rest;
         rest &= rest - 1) {
        if (!replay->roles[replay->channel_of[lowest_bit(rest)]].given)
            return true;
    }
    return false;
}

static void note(struct report *report, const char *text)
{
    print_labelled(report, STYLE_WARNING, "Note", text);
    result_append_text(result_list(report->json, "notes"), text);
}

static void report_capture_notes(struct report *report, const struct replay *replay)
{
    result_list(report->json, "notes");
    uint64_t missing = replay->assumed.unknown & ~replay->captured;
    uint64_t selects = replay->bus->selects[SPACE_MEMORY] | replay->bus->selects[SPACE_IO];
    for (size_t i = 0; i < replay->capture->note_count; i++)
        note(report, replay->capture->notes[i]);
    if (replay->capture->may_be_shifted)
        note(report,
             "Warning: the channels may be shifted. libsigrok 0.5 wrote this VCD while a probe was "
             "switched off, and it then gives each channel above that gap the levels of a lower "
             "probe. Unless only the last probes were off, nothing below can be trusted. Save the "
             "capture as a session (.sr), and give that file instead.");
    if (replay->capture->is_unnamed && !replay->captured) {
        note(
            report,
            "The file has no names for its channels, so no cycle can be found yet. Say where each "
            "probe was, as in --map 0=/IORQ,1=/RD,2=/WR. Channel 0 is the lowest bit of the data.");
        return;
    }
    if (missing & replay->bus->read)
        note(report, "Without /RD, no fetch, read or IN can be found.");
    else if (missing & BIT(LINE_M1_N))
        note(report, "Without /M1, fetches count as reads, and no instruction is listed.");
    else if (missing & replay->bus->data)
        note(report, "Without all of D0-D7, no instruction is listed.");
    if (missing & replay->bus->write)
        note(report, "Without /WR, no write or OUT can be found.");
    if ((missing & selects) == selects)
        note(report, "Without /MREQ or /IORQ, every cycle counts as one of memory.");
    if (may_be_unnamed(replay))
        note(report, "There is a channel D8, so D0 to D7 may be the analyser's own names. "
                     "They are taken for the data lines; --map says otherwise.");
    if (replay->clock_too_fast)
        note(report, "CLK is too fast for this sample rate, and counts as unknown.");
    if (replay->junk_time || replay->cycles.junk_pulses)
        note(report,
             arena_format(&report->scratch,
                          "Left out as junk: %zu strobes that make no cycle, and %s of levels that "
                          "no Z80 gives.",
                          replay->cycles.junk_pulses, format_duration(replay->junk_time).text));
}

void report_capture_doubts(struct report *report, const struct replay *replay,
                           const struct netlist *netlist)
{
    struct sentences doubts = {0};
    replay_doubts(&doubts, replay, netlist);
    for (size_t i = 0; i < doubts.count; i++)
        note(report, doubts.items[i]);
    sentences_finish(&doubts);
}

void report_capture_limits(struct report *report, const struct replay *replay,
                           const struct netlist *netlist, const struct replay_result *result)
{
    struct name_list untested = {.most = MOST_NAMES};
    for (size_t i = 0; i < result->signal_count; i++) {
        if (result->signals[i].changes == 0 && result->signals[i].mismatches == 0)
            name_list_add(&untested, result->signals[i].name);
    }
    const char *names = report_keep(report, name_list_take(&untested));
    if (*names || result->signal_count == 0)
        note(report,
             arena_format(&report->scratch, "%s says little of %s; sideport replay shows why.",
                          path_name(replay->capture->path), *names ? names : "the card"));
    report_capture_doubts(report, replay, netlist);
}

void report_capture(struct report *report, const struct replay *replay,
                    enum capture_listing listing)
{
    static const char *const sources[] = {[PERIOD_GIVEN] = "as given",
                                          [PERIOD_IN_FILE] = "as the file says",
                                          [PERIOD_SHORTEST_GAP] =
                                              "going by the shortest gap between changes"};
    const struct capture *capture = replay->capture;
    const struct bus_roles *bus = replay->bus;
    uint64_t missing =
        (bus->address | bus->data | (bus->strobes & ~bus->refresh)) & ~replay->captured;
    print_wrapped(report, STYLE_BOLD, 0, "%s: %s, %zu channels, a sample every %s (%s)",
                  path_name(capture->path), format_duration(replay->to - replay->from).text,
                  capture->channel_count, format_duration(capture->period).text,
                  sources[capture->period_source]);
    print_lines(report, bus, "Bus lines", replay->captured);
    print_channels(report, replay, "Mapped", CHANNEL_LINE);
    print_channels(report, replay, "On the card", CHANNEL_POINT);
    print_channels(report, replay, "Ignored", CHANNEL_IGNORED);
    print_lines(report, bus, "Missing", missing);

    cJSON *entry = cJSON_AddObjectToObject(report->json, "capture");
    result_add_text(entry, "path", capture->path);
    result_add_ns(entry, "from_ns", replay->from);
    result_add_ns(entry, "to_ns", replay->to);
    result_add_ns(entry, "sample_ns", capture->period);
    result_add_ns(entry, "junk_ns", replay->junk_time);
    result_add_count(entry, "junk_strobes", replay->cycles.junk_pulses);
    add_channels(result_list(report->json, "channels"), replay);
    cJSON *lines = result_list(report->json, "missing");
    for (; missing; missing &= missing - 1)
        result_append_text(lines, replay->bus->names[lowest_bit(missing)]);
    report_capture_notes(report, replay);
    report_cycles(report, &replay->cycles, listing);
}
