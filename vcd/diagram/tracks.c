/* A recording's changes as arrays of numbers, for a program to map into memory. */
#include "vcd/diagram/layout.h"

#include <string.h>

struct packer {
    struct packed_tracks *tracks;
    struct strbuf values;
    size_t count;
};

static void append_little_endian(struct strbuf *out, uint64_t number, size_t size)
{
    char bytes[sizeof number];
    for (size_t i = 0; i < size; i++)
        bytes[i] = (char)(number >> 8 * i);
    strbuf_append_bytes(out, bytes, size);
}

static uint32_t number_of_text(struct packed_tracks *tracks, const char *text)
{
    if (map_add(&tracks->text_numbers, text, tracks->text_count))
        *ARRAY_PUSH(tracks->texts, tracks->text_count) = text;
    return (uint32_t)map_get(&tracks->text_numbers, text);
}

static uint32_t pack_value(struct packed_tracks *tracks, enum signal_kind kind,
                           const struct change *change)
{
    if (kind == SIGNAL_TEXT)
        return number_of_text(tracks, change->text);
    if (kind == SIGNAL_BITS)
        return (uint32_t)(change->bits.value | change->bits.unknown << TRACK_MOST_BITS);
    float real = (float)change->real;
    uint32_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static void pack_change(struct packer *packer, ps_t time, uint32_t value)
{
    double real = (double)time;
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    append_little_endian(&packer->tracks->bytes, bits, sizeof bits);
    append_little_endian(&packer->values, value, sizeof value);
    packer->count++;
}

size_t packed_tracks_add(struct packed_tracks *tracks, const struct recording *recording,
                         size_t signal)
{
    const struct signal_desc *desc = recording_signal(recording, signal);
    struct change_list changes = recording_changes(recording, signal);
    size_t divider = find_divider(recording, desc->role);
    struct packer packer = {.tracks = tracks};
    for (size_t i = 0; i < changes.count; i++) {
        const struct change *change = &changes.items[i];
        uint32_t value = pack_value(tracks, desc->kind, change);
        pack_change(&packer, change->time, value);
        /* Two reads, or two wait states, in a row are one change in the recording. */
        if (divider == RECORDING_NO_SIGNAL || !*change->text)
            continue;
        ps_t end = i + 1 < changes.count ? change[1].time : PS_NEVER;
        struct change_list within = recording_edges(recording, divider, change->time + 1, end - 1);
        for (size_t k = 0; k < within.count; k++) {
            if (edge_divides(desc->role, &within.items[k]))
                pack_change(&packer, within.items[k].time, value);
        }
    }
    strbuf_append_bytes(&tracks->bytes, strbuf_text(&packer.values), packer.values.length);
    append_little_endian(&tracks->bytes, 0, packer.values.length % sizeof(double));
    strbuf_finish(&packer.values);
    tracks->count++;
    return packer.count;
}

void packed_tracks_finish(struct packed_tracks *tracks)
{
    strbuf_finish(&tracks->bytes);
    map_finish(&tracks->text_numbers);
    free(tracks->texts);
}
