/*
 * A sigrok session (.sr), as sigrok's wiki describes it: a zip archive of "version", "metadata" in
 * INI form, and the samples. Those are one file, or chunks numbered from 1. A sample is `unitsize`
 * bytes, lowest first, and probe N is its bit N - 1. A probe that was off has a bit but no name.
 */
#include "vcd/read/reader.h"

#include "base/formats/formats.h"
#include "base/text/text.h"

#include <string.h>

#define NEWEST_VERSION 2
#define MOST_MEMBERS 200000
#define MAX_METADATA_BYTES MEBIBYTE
#define MAX_UNIT_BYTES (CAPTURE_MAX_CHANNELS / 8)
#define MAX_SAMPLE_GIBIBYTES 16
#define SWITCHED_OFF SIZE_MAX
/* As in the VCD that sigrok makes of a session, so that one map serves both. */
#define SCOPE "libsigrok"

struct setting {
    unsigned section; /* counted from 1 */
    const char *key, *value;
};

struct chunk {
    int64_t number;
    const struct zip_member *member;
};

struct session {
    struct capture_reader *reader;
    struct diag *diag;
    struct zip zip;
    struct zip_member *members;
    size_t member_count;
    char *metadata;
    struct setting *settings;
    size_t setting_count;
    unsigned device; /* the section that describes the logic channels */
    struct chunk *chunks;
    size_t chunk_count;
    long double period; /* in picoseconds */
    size_t unit;
    size_t *tracks;      /* by bit */
    uint8_t *last_bytes; /* what each byte of a sample held last */
    uint64_t position;   /* in all the chunks together */
    uint64_t whole_bytes;
};

static bool list_members(struct session *session)
{
    if (session->zip.members_left > MOST_MEMBERS)
        return diag_fail(session->diag, "it holds more than %d files; save a shorter stretch",
                         MOST_MEMBERS);
    bool ok = true;
    while (ok && session->zip.members_left)
        ok = zip_next(&session->zip, ARRAY_PUSH(session->members, session->member_count),
                      session->diag);
    return ok;
}

static const struct zip_member *find_member(const struct session *session, const char *name)
{
    for (size_t i = 0; i < session->member_count; i++) {
        if (strcmp(session->members[i].name, name) == 0)
            return &session->members[i];
    }
    return NULL;
}

/* To free; NULL on failure. */
static char *read_text_member(const struct session *session, const char *name)
{
    const struct zip_member *member = find_member(session, name);
    uint8_t *bytes = NULL;
    if (!member)
        diag_fail(
            session->diag,
            "this zip archive is not a sigrok session, as it has no \"%s\" file. Unpack it if "
            "it holds a capture; from another analyser's program, export CSV or VCD",
            name);
    else if (member->size > MAX_METADATA_BYTES)
        diag_fail(session->diag, "its \"%s\" is larger than 1 MiB", name);
    else
        bytes = zip_unpack_whole(&session->zip, member, session->diag);
    char *text = bytes ? text_decode(name, bytes, member->size, session->diag) : NULL;
    free(bytes);
    return text;
}

static bool check_version(const struct session *session)
{
    char *text = read_text_member(session, "version");
    int64_t version = 0;
    bool ok = text && (parse_integer(text_trim(text), 1, NEWEST_VERSION, &version, session->diag) ||
                       diag_fail(session->diag,
                                 "the session is of version \"%.20s\", and only 1 and 2 are read; "
                                 "export it as VCD",
                                 text_trim(text)));
    free(text);
    return ok;
}

/* GLib, which writes the file, spells these with a backslash. */
static char *unescape(char *value)
{
    static const char letters[] = "sntr\\";
    char *out = value;
    for (const char *at = value; *at; at++) {
        const char *letter = *at == '\\' && at[1] ? strchr(letters, at[1]) : NULL;
        *out++ = *(letter ? &" \n\t\r\\"[letter - letters] : at);
        at += letter != NULL;
    }
    *out = '\0';
    return value;
}

static void split_metadata(struct session *session)
{
    struct lines lines = {.rest = session->metadata};
    unsigned section = 0;
    for (char *line; (line = lines_next(&lines));) {
        line = text_trim(line);
        char *equals = strchr(line, '=');
        section += *line == '[';
        if (*line == '[' || *line == '#' || !equals)
            continue;
        *equals = '\0';
        *ARRAY_PUSH(session->settings, session->setting_count) =
            (struct setting){section, text_trim(line), unescape(text_trim(equals + 1))};
    }
}

static bool choose_device(struct session *session)
{
    bool found = false;
    for (size_t i = 0; i < session->setting_count; i++) {
        const struct setting *setting = &session->settings[i];
        if (strcmp(setting->key, "capturefile") != 0)
            continue;
        if (found && setting->section != session->device) {
            reader_note(session->reader, "The session holds more than one analyser's samples. Only "
                                         "those of the first are read.");
            break;
        }
        session->device = setting->section;
        found = true;
    }
    return found || diag_fail(session->diag, "there are no logic channels in it. Analog ones are "
                                             "not read; convert them to logic in PulseView");
}

/* "" if the device has none. */
static const char *setting_of(const struct session *session, const char *key)
{
    for (size_t i = session->setting_count; i-- > 0;) {
        const struct setting *setting = &session->settings[i];
        if (setting->section == session->device && strcmp(setting->key, key) == 0)
            return setting->value;
    }
    return "";
}

static bool read_format(struct session *session)
{
    struct capture_reader *reader = session->reader;
    int64_t unit = 0;
    if (!parse_integer(setting_of(session, "unitsize"), 1, MAX_UNIT_BYTES, &unit, session->diag))
        return diag_fail(session->diag,
                         "its metadata is damaged: unitsize is \"%.20s\", not 1 to %d",
                         setting_of(session, "unitsize"), MAX_UNIT_BYTES);
    session->unit = (size_t)unit;
    reader_note_rate(reader, setting_of(session, "samplerate"));
    double rate = reader_rate(reader);
    if (rate <= 0)
        return diag_fail(session->diag, "it states no sample rate; give one, as in --rate 24MHz");
    session->period = PS_PER_S / (long double)rate;
    return true;
}

/* The number that follows `stem` to the end of the text, as in "probe7"; else 0. */
static int64_t number_after(const char *text, const char *stem)
{
    struct diag unused;
    int64_t number = 0;
    bool found = text_starts_with(text, stem) && text_is_digit(text[strlen(stem)]) &&
                 parse_integer(text + strlen(stem), 1, INT32_MAX, &number, &unused);
    return found ? number : 0;
}

static bool add_probes(struct session *session)
{
    size_t bits = 8 * session->unit;
    const char **names = (const char **)must_alloc(bits, sizeof *names);
    size_t analog = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < session->setting_count; i++) {
        const struct setting *setting = &session->settings[i];
        size_t probe = (size_t)number_after(setting->key, "probe");
        analog += number_after(setting->key, "analog") > 0;
        if (setting->section != session->device || probe == 0)
            continue;
        if (probe > bits)
            ok = diag_fail(session->diag,
                           "its metadata is damaged: it names probe %zu, but a sample has %zu bits",
                           probe, bits);
        else
            names[probe - 1] = setting->value;
    }
    session->tracks = must_alloc(bits, sizeof *session->tracks);
    for (size_t bit = 0; ok && bit < bits; bit++) {
        session->tracks[bit] = names[bit] ? reader_add_track(session->reader) : SWITCHED_OFF;
        ok = !names[bit] ||
             reader_add_channel(session->reader, SCOPE, names[bit], session->tracks[bit]);
    }
    if (analog)
        reader_note(session->reader, "The session's %zu analog channel%s not read.", analog,
                    analog == 1 ? " is" : "s are");
    free((void *)names);
    return ok;
}

static int by_number(const void *a, const void *b)
{
    int64_t first = ((const struct chunk *)a)->number;
    int64_t second = ((const struct chunk *)b)->number;
    return (first > second) - (first < second);
}

static void find_chunks(struct session *session, const char *name)
{
    const struct zip_member *whole = find_member(session, name);
    if (whole) {
        *ARRAY_PUSH(session->chunks, session->chunk_count) = (struct chunk){1, whole};
        return;
    }
    char *stem = must_format("%s-", name);
    for (size_t i = 0; i < session->member_count; i++) {
        struct chunk chunk = {number_after(session->members[i].name, stem), &session->members[i]};
        if (chunk.number)
            *ARRAY_PUSH(session->chunks, session->chunk_count) = chunk;
    }
    free(stem);
    if (session->chunk_count)
        qsort(session->chunks, session->chunk_count, sizeof *session->chunks, by_number);
}

static bool measure_chunks(struct session *session, const char *name)
{
    const uint64_t most = (uint64_t)MAX_SAMPLE_GIBIBYTES << 30;
    uint64_t total = 0;
    for (size_t i = 0; i < session->chunk_count; i++) {
        const struct chunk *chunk = &session->chunks[i];
        if ((size_t)chunk->number != i + 1)
            return diag_fail(session->diag, "it is damaged: the samples \"%.40s-%zu\" are %s", name,
                             (size_t)chunk->number > i ? i + 1 : i,
                             (size_t)chunk->number > i ? "missing" : "there twice");
        if (chunk->member->size > most - total)
            return diag_fail(session->diag,
                             "its samples unpack to more than %d GiB; save a shorter stretch",
                             MAX_SAMPLE_GIBIBYTES);
        total += chunk->member->size;
    }
    session->whole_bytes = total - total % session->unit;
    if (session->whole_bytes != total)
        reader_note(
            session->reader,
            "The file ends in the middle of a sample, which is left out. It may be damaged.");
    return true;
}

static bool take_byte(struct session *session, uint64_t position, uint8_t byte)
{
    uint64_t sample = position / session->unit;
    size_t place = position % session->unit;
    unsigned changed = sample == 0 ? UINT8_MAX : byte ^ session->last_bytes[place];
    session->last_bytes[place] = byte;
    bool ok = !changed || reader_move_to(session->reader, sample * session->period);
    for (; ok && changed; changed &= changed - 1) {
        unsigned bit = lowest_bit(changed);
        size_t track = session->tracks[8 * place + bit];
        ok = track == SWITCHED_OFF ||
             reader_set(session->reader, track, byte >> bit & 1 ? LEVEL_1 : LEVEL_0);
    }
    return ok;
}

/* A piece may end within a sample. Most bytes repeat those of the sample before. */
static bool take_samples(void *context, const uint8_t *bytes, size_t size, struct diag *diag)
{
    (void)diag;
    struct session *session = context;
    const size_t unit = session->unit;
    const size_t stride = sizeof(uint64_t);
    if (size > session->whole_bytes - session->position)
        size = session->whole_bytes - session->position;
    for (size_t at = 0; at < size; at++) {
        while (at >= unit && at + stride < size && !memcmp(bytes + at, bytes + at - unit, stride))
            at += stride;
        if ((at < unit || bytes[at] != bytes[at - unit]) &&
            !take_byte(session, session->position + at, bytes[at]))
            return false;
    }
    session->position += size;
    return true;
}

static bool read_samples(struct session *session)
{
    const char *name = setting_of(session, "capturefile");
    find_chunks(session, name);
    session->last_bytes = must_alloc(session->unit, 1);
    bool ok = measure_chunks(session, name);
    for (size_t i = 0; ok && i < session->chunk_count; i++)
        ok = zip_unpack(&session->zip, session->chunks[i].member, take_samples, session,
                        session->diag);
    uint64_t samples = session->whole_bytes / session->unit;
    return ok && reader_move_to(session->reader, samples * session->period);
}

static bool read_session(struct session *session, struct zip_source source)
{
    if (!zip_open(&session->zip, source, session->diag) || !list_members(session) ||
        !check_version(session))
        return false;
    session->metadata = read_text_member(session, "metadata");
    if (!session->metadata)
        return false;
    split_metadata(session);
    return choose_device(session) && read_format(session) && add_probes(session) &&
           read_samples(session);
}

bool capture_read_session(struct capture_reader *reader, void *bytes, size_t size)
{
    struct session session = {.reader = reader, .diag = reader->diag};
    bool ok = read_session(&session, (struct zip_source){.size = size, .context = bytes});
    free(session.members);
    free(session.metadata);
    free(session.settings);
    free(session.chunks);
    free(session.tracks);
    free(session.last_bytes);
    return ok || diag_prefix(reader->diag, "%s", reader->capture->path);
}
