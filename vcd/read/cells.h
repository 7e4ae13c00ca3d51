/* Private to capture_csv.c: the kinds of cell that analysers write beside plain numbers. */
#ifndef SIDEPORT_VCD_READ_CELLS_H
#define SIDEPORT_VCD_READ_CELLS_H

#include <stdbool.h>
#include <stdint.h>

struct clock_time {
    int64_t seconds;      /* from 1970 in UTC, or from midnight if there is no date */
    long double fraction; /* of a second */
    bool has_date;
};

/* ISO 8601, as in 2024-03-01T12:00:05.000000050+01:00. The date and the zone may be left out. */
bool cell_read_clock_time(const char *cell, struct clock_time *time);

/* How all channels are written as one number, with channel 0 in its lowest bit. */
enum word_base {
    WORD_NONE,
    WORD_ASCII,
    WORD_BINARY = 2,
    WORD_DECIMAL = 10,
    WORD_HEX = 16,
};

/* Of a heading such as "Data[Hex]". */
enum word_base cell_word_base(const char *heading);
/* `bits` is how many channels the number shows: it counts leading zeros. At most 64. */
bool cell_read_word(const char *cell, enum word_base base, uint64_t *word, unsigned *bits);

#endif
