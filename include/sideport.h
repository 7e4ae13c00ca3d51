/*
 * sideport: a gate-level simulator for the expansion cards of 8-bit computers.
 *
 *     sideport_context *context = sideport_context_create();
 *     sideport_card *card = sideport_card_open(context, "pcb42730", SIDEPORT_LIST("rev=uncut"));
 *     sideport_result *ports = sideport_ask(context, "ports", card, NULL, NULL);
 *     fputs(sideport_result_report(ports, "text"), stdout);
 *     sideport_result_destroy(ports);
 *     sideport_card_close(card);
 *     sideport_context_destroy(context);
 *
 * Link with `pkg-config --cflags --libs sideport`. docs/library.md has whole programs.
 *
 * Options. Every command of the `sideport` program is a question here, with the same operands and
 * options. They are given as lists of text that end with NULL; NULL itself is an empty list. An
 * option is "name=value", or "name" alone for a flag. Dashes before the name are allowed, which is
 * how messages spell it. Lists and texts are copied, and all text is UTF-8.
 *
 * Failure. A function that fails gives NULL or false, and sideport_error says why. The library
 * never prints, exits, reads the environment or touches signals. Running out of memory is a
 * failure like any other, but what that call had allocated is lost, and a session or socket that it
 * was working on can then only be closed.
 *
 * Threads. Contexts share nothing. One context, with all that was made from it, is for one thread
 * at a time, and callbacks come on that thread. Only sideport_cancel may be called from anywhere.
 *
 * Lifetimes. Destroy the context last, and all else in any order. Each function that closes or
 * destroys accepts NULL. Text that a function gives belongs to the handle that was passed.
 */
#ifndef SIDEPORT_H
#define SIDEPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility push(default)
#endif

/* A list of operands or options, in C. */
#define SIDEPORT_LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Such as "0.1.0". */
const char *sideport_version(void);

/* ---- Contexts: what the library may use of your computer, and how it speaks to you ---- */

typedef struct sideport_context sideport_context;

sideport_context *sideport_context_create(void); /* NULL only for want of memory */
void sideport_context_destroy(sideport_context *context);

/*
 * Each holds for the calls that follow. Folders are unset at first, and switches are "0".
 *
 *     rom-dir        the system ROMs, for questions that name no folder of their own
 *     trust          a folder that boards and plans may read from; each use adds one
 *     jobs           the threads for a question that does not say; "0" is one for each core
 *     program-path   where other programs, such as ngspice, are looked for; spelt as PATH is
 *     temp-dir       for their temporary files
 *     cache-dir      for Verilator's models
 *     display        "1": a viewer may open a window
 *     columns        the width of text reports, 40 to 200; at first 100
 *     colour         "1": text reports have a terminal's colour codes
 *     keep-stdout    "1": no output file may be the same file as standard output
 */
bool sideport_context_set(sideport_context *context, const char *name, const char *value);

/* Why the last call failed, as one line that is safe for a terminal. Empty if it did not fail. */
const char *sideport_error(const sideport_context *context);

/* Hears each warning and note when it arises. Results keep them too, as the form "messages". */
typedef void sideport_message_fn(void *user, const char *text);
void sideport_on_message(sideport_context *context, sideport_message_fn *hear, void *user);

enum sideport_stage {
    SIDEPORT_PREPARING, /* from here a cancel tidies up, and keeps what can be kept */
    SIDEPORT_STARTED,   /* a stretch of work that can be measured; there may be several */
    SIDEPORT_WORKING,   /* this may come many thousand times a second */
    SIDEPORT_FINISHED,
};

struct sideport_progress {
    enum sideport_stage stage;
    const char *tasks;  /* what is counted, such as "faults"; NULL for simulated seconds */
    double done, total; /* `total` is 0 where no end is known */
};

typedef void sideport_progress_fn(void *user, const struct sideport_progress *progress);
void sideport_on_progress(sideport_context *context, sideport_progress_fn *hear, void *user);

/*
 * Hands out each question's report while it is made, in the form "text" or "json". Results then
 * keep neither, so memory stays flat however long a report is. Return false to hear no more of that
 * report. A NULL `write` ends this.
 */
typedef bool sideport_write_fn(void *user, const char *bytes, size_t size);
bool sideport_on_report(sideport_context *context, const char *form, sideport_write_fn *write,
                        void *user);

/*
 * Makes the call that is under way end soon; with none it does nothing. A program's run stops, and
 * is reported as far as it came. Any other question fails. This is safe in a signal handler.
 */
void sideport_cancel(sideport_context *context);

/* ---- Cards: a board, at a revision, with edits, in a computer ---- */

typedef struct sideport_card sideport_card;

/*
 * `board` is a shipped board's name, or the path of a board file, its folder or a KiCad file. The
 * options are the "Board" group of `sideport ports --help`: rev, cut, jumper, host...
 */
sideport_card *sideport_card_open(sideport_context *context, const char *board,
                                  const char *const *options);
/* The same from a file's bytes. `name` is for messages; no other file lies beside this one. */
sideport_card *sideport_card_read(sideport_context *context, const char *name, const void *bytes,
                                  size_t size, const char *const *options);
/*
 * Adds an edit, spelt as in a board file: "cut U1.1", "jumper U1.1,GND". One that fails changes
 * nothing. Results, sessions and sockets that exist already keep the card as it was.
 */
bool sideport_card_edit(sideport_card *card, const char *edit);
/* Takes back the last edit that sideport_card_edit made. */
bool sideport_card_undo(sideport_card *card);
void sideport_card_close(sideport_card *card);

/* ---- Questions ---- */

typedef struct sideport_result sideport_result;

/* The `sideport` program's exit status. */
enum sideport_status {
    SIDEPORT_OK = 0,
    SIDEPORT_CARD_FAILED = 1,
    SIDEPORT_BAD_INPUT = 2, /* there is no answer, and sideport_error says why */
};

/*
 * `question` is a command's name, "help" (with a command's name as its operand, or none) or
 * "version". A `card` stands for the first operand and brings its own options; it may be NULL.
 * Bad input gives a result too, with that status. NULL is only for want of memory, and the
 * functions below take it as bad input.
 */
sideport_result *sideport_ask(sideport_context *context, const char *question,
                              const sideport_card *card, const char *const *operands,
                              const char *const *options);
/* Whether a question has this option ("rev", "--rev" or "-o"), and wants a value with it. */
bool sideport_option_takes_value(const char *question, const char *option);

enum sideport_status sideport_result_status(const sideport_result *result);
/* The form is "text", "json" or "messages"; for `check` also "html" or "junit". */
const char *sideport_result_report(sideport_result *result, const char *form);
/*
 * One value of the JSON form, by its path: "/conflicts/0/device". A string comes without quotes,
 * and anything else as JSON. NULL where there is none. It lasts until the next call of this.
 */
const char *sideport_result_value(sideport_result *result, const char *path);
void sideport_result_destroy(sideport_result *result);

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
