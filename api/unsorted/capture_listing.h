/* The bus cycles and instructions of a capture, as text and as JSON. */
#ifndef SIDEPORT_API_UNSORTED_CAPTURE_LISTING_H
#define SIDEPORT_API_UNSORTED_CAPTURE_LISTING_H

#include "api/call/command.h"
#include "base/core/strbuf.h"
#include "verify/replay/decode.h"

enum capture_listing {
    LISTING_BRIEF, /* the first instructions */
    LISTING_INSTRUCTIONS,
    LISTING_CYCLES,
    LISTING_NONE,
};

void report_cycles(struct call *call, const struct captured_cycles *cycles,
                   enum capture_listing listing);

/* "out 001E = 80", with ? for an unknown digit; a byte partly known is in binary. */
void append_cycle(struct strbuf *out, const struct captured_cycle *cycle);
/* In microseconds, to 1 ns: as an analyser's cursor shows it. */
void append_capture_time(struct strbuf *out, ps_t time);

#endif
