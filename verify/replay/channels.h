/*
 * What each channel of a capture is: a bus line, a pin or net of the card, or nothing we know.
 *
 * The user's maps come first. Each other line goes to the channel with the best claim, by its usual
 * name or the board's name for it, and what is left is looked for among the card's pins and nets.
 */
#ifndef SIDEPORT_VERIFY_REPLAY_CHANNELS_H
#define SIDEPORT_VERIFY_REPLAY_CHANNELS_H

#include "host/bus/protocol.h"
#include "verify/replay/replay.h"

enum channel_use {
    CHANNEL_IGNORED,
    CHANNEL_LINE,
    CHANNEL_POINT,
    CHANNEL_REPEAT, /* a second channel for a line or a net, which adds nothing */
};

struct channel_role {
    enum channel_use use;
    enum bus_line line;
    const char *signal; /* "/RD", "U4.9"; NULL if ignored */
    bool given;         /* by a map */
};

struct channel_map {
    const struct protocol *protocol;
    struct channel_role *roles; /* by channel */
    size_t channel_of[LINE_COUNT];
    uint64_t captured;     /* the lines that have a channel */
    struct levels assumed; /* X where the user said nothing */
    struct arena names;
};

/* Finish the map whether or not this succeeds. */
bool channel_map_build(struct channel_map *map, const struct capture *capture,
                       const struct replay_config *config, struct diag *diag);
void channel_map_finish(struct channel_map *map);

/* The line that "BA0", "nRD", "IOREQ#" or "data[7]" means; LINE_NONE for any other name. */
enum bus_line line_by_usual_name(const struct protocol *protocol, const char *name);

#endif
