/* Private to the capture*.c files: what the reader of each format builds a capture with. */
#ifndef SIDEPORT_VCD_READ_READER_H
#define SIDEPORT_VCD_READ_READER_H

#include "vcd/read/read.h"

#define CAPTURE_MAX_NAME 256

struct capture_reader {
    struct capture *capture;
    struct diag *diag;
    double given_rate, file_rate; /* 0 if not known */
    bool started;
    ps_t now;
    ps_t last_change, shortest_gap;
    size_t edge_count;
};

/* The messages of these three give no place. */
bool reader_add_channel(struct capture_reader *reader, const char *scope, const char *name,
                        size_t track);
bool reader_move_to(struct capture_reader *reader, long double picoseconds);
bool reader_set(struct capture_reader *reader, size_t track, enum level level);

size_t reader_add_track(struct capture_reader *reader);
/* Takes the file's rate from text such as "24 MHz" or "24000000"; anything else is passed over. */
void reader_note_rate(struct capture_reader *reader, const char *text);
double reader_rate(const struct capture_reader *reader); /* the one that counts; 0 if none */
void reader_note(struct capture_reader *reader, const char *format, ...) PRINTF_LIKE(2, 3);

bool capture_read_session(struct capture_reader *reader, void *bytes, size_t size);
bool capture_read_vcd(struct capture_reader *reader, char *text); /* cuts up `text` */
bool capture_read_csv(struct capture_reader *reader, const char *text);

#endif
