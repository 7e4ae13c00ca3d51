#include "vcd/read/reader.h"

#include "base/text/text.h"

#include <math.h>
#include <string.h>

void track_add(struct track *track, ps_t time, enum level level)
{
    if (track->count && track->edges[track->count - 1].time == time)
        track->count--;
    if (level != (track->count ? track->edges[track->count - 1].level : LEVEL_X))
        *ARRAY_PUSH(track->edges, track->count) = (struct track_edge){time, level};
}

size_t reader_add_track(struct capture_reader *reader)
{
    struct capture *capture = reader->capture;
    *ARRAY_PUSH(capture->tracks, capture->track_count) = (struct track){0};
    return capture->track_count - 1;
}

bool reader_add_channel(struct capture_reader *reader, const char *scope, const char *name,
                        size_t track)
{
    struct capture *capture = reader->capture;
    if (capture->channel_count == CAPTURE_MAX_CHANNELS)
        return diag_fail(reader->diag, "more than %d channels; export only those that matter",
                         CAPTURE_MAX_CHANNELS);
    if (strlen(scope) > CAPTURE_MAX_NAME || strlen(name) > CAPTURE_MAX_NAME)
        return diag_fail(reader->diag, "a name is longer than %d bytes", CAPTURE_MAX_NAME);
    *ARRAY_PUSH(capture->channels, capture->channel_count) = (struct capture_channel){
        arena_strdup(&capture->names, scope), arena_strdup(&capture->names, name), track};
    return true;
}

bool reader_move_to(struct capture_reader *reader, long double picoseconds)
{
    if (!(fabsl(picoseconds) <= CAPTURE_MAX_TIME))
        return diag_fail(reader->diag,
                         "this time is more than a day from zero; is its unit right?");
    ps_t time = llroundl(picoseconds);
    if (reader->started && time < reader->now)
        return diag_fail(reader->diag, "time goes back, from %s ns to %s ns",
                         format_ns(reader->now).text, format_ns(time).text);
    if (!reader->started)
        reader->capture->start = reader->last_change = time;
    reader->started = true;
    reader->capture->end = reader->now = time;
    return true;
}

bool reader_set(struct capture_reader *reader, size_t track, enum level level)
{
    struct track *target = &reader->capture->tracks[track];
    if (target->count && target->edges[target->count - 1].level == level)
        return true;
    if (++reader->edge_count > CAPTURE_MAX_EDGES)
        return diag_fail(reader->diag, "more than %d edges; export a shorter stretch",
                         CAPTURE_MAX_EDGES);
    if (reader->now > reader->last_change)
        reader->shortest_gap = ps_min(reader->shortest_gap, reader->now - reader->last_change);
    reader->last_change = reader->now;
    track_add(target, reader->now, level);
    return true;
}

void reader_note_rate(struct capture_reader *reader, const char *text)
{
    struct diag unused;
    double rate = 0;
    if (parse_value(text, UNIT_HERTZ, &rate, &unused) && rate >= 1 && rate <= (double)PS_PER_S)
        reader->file_rate = rate;
}

double reader_rate(const struct capture_reader *reader)
{
    return reader->given_rate > 0 ? reader->given_rate : reader->file_rate;
}

void reader_note(struct capture_reader *reader, const char *format, ...)
{
    struct capture *capture = reader->capture;
    va_list arguments;
    va_start(arguments, format);
    *ARRAY_PUSH(capture->notes, capture->note_count) =
        arena_vformat(&capture->names, format, arguments);
    va_end(arguments);
}

static bool read_text(struct capture_reader *reader, const void *bytes, size_t size)
{
    const char *path = reader->capture->path;
    char *text = text_decode(path, bytes, size, reader->diag);
    if (!text)
        return diag_fail(reader->diag, "%s; a capture is VCD, CSV or a sigrok session (.sr)",
                         reader->diag->message);
    const char *first = text_skip_spaces(text);
    bool is_vcd = *first == '$' || path_holds(path, ".vcd") ||
                  (text_starts_with(first, "META") && strstr(first, "$enddefinitions"));
    bool ok = is_vcd ? capture_read_vcd(reader, text) : capture_read_csv(reader, text);
    free(text);
    return ok;
}

static bool read_any(struct capture_reader *reader)
{
    const char *path = reader->capture->path;
    if (path_has_extension(path, ".fst"))
        return diag_fail(reader->diag, "%s: FST is not read; convert it with fst2vcd", path);
    size_t size = 0;
    unsigned char *bytes = file_read(path, CAPTURE_MAX_BYTES, &size, reader->diag);
    if (!bytes)
        return false;
    bool is_zip = text_starts_with((const char *)bytes, "PK\3\4") ||
                  text_starts_with((const char *)bytes, "PK\5\6");
    bool ok = is_zip ? capture_read_session(reader, bytes, size) : read_text(reader, bytes, size);
    free(bytes);
    if (ok && reader->capture->channel_count == 0)
        return diag_fail(reader->diag, "%s: there are no logic channels in it", path);
    if (ok && reader->edge_count == 0)
        return diag_fail(reader->diag, "%s: there are no samples in it", path);
    return ok;
}

static void choose_period(const struct capture_reader *reader)
{
    struct capture *capture = reader->capture;
    double rate = reader_rate(reader);
    if (rate > 0) {
        capture->period = llround((double)PS_PER_S / rate);
        capture->period_source = reader->given_rate > 0 ? PERIOD_GIVEN : PERIOD_IN_FILE;
    } else {
        capture->period = ps_min(reader->shortest_gap, capture->end - capture->start);
        capture->period_source = PERIOD_SHORTEST_GAP;
    }
    capture->period = ps_max(1, capture->period);
}

struct capture *capture_load(const char *path, double rate, struct diag *diag)
{
    struct capture *capture = must_alloc(1, sizeof *capture);
    capture->path = arena_strdup(&capture->names, path);
    struct capture_reader reader = {
        .capture = capture, .diag = diag, .given_rate = rate, .shortest_gap = PS_NEVER};
    if (!read_any(&reader)) {
        capture_destroy(capture);
        return NULL;
    }
    choose_period(&reader);
    return capture;
}

void capture_destroy(struct capture *capture)
{
    if (!capture)
        return;
    for (size_t i = 0; i < capture->track_count; i++)
        free(capture->tracks[i].edges);
    free(capture->tracks);
    free(capture->channels);
    free((void *)capture->notes);
    arena_finish(&capture->names);
    free(capture);
}
