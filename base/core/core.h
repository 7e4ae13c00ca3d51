/*
 * What all else stands on: failure, memory, strings, maps, levels and time. It needs no system.
 * A function that can fail returns false or NULL, and says why in a `struct diag`. Memory that the
 * caller holds has `_init` or starts as {0}, and `_finish`; the heap has `_create` and `_destroy`.
 */
#ifndef SIDEPORT_BASE_CORE_CORE_H
#define SIDEPORT_BASE_CORE_CORE_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* ---- diag.c
 * The one message that explains why an operation failed. The library fills it; cli prints it. */

/* To MinGW's GCC, plain `printf` means Microsoft's formats, which we do not use. */
#if defined __MINGW32__ && !defined __clang__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#endif

/* The failures that a caller treats in their own way. None may go by a message's words. */
enum diag_cause {
    DIAG_OTHER,
    DIAG_NO_PART_TYPE,
    DIAG_NO_BOARD,
};

/* Where in a file a failure lies, for an editor. The line is 0 if that is not known. */
struct diag_place {
    char file[256];
    unsigned line, column; /* from 1; the column is 0 if it is not known */
    size_t tail;           /* the length of the message's end, which says what is wrong there */
};

struct diag {
    char message[1024];    /* "file:line:column: cause; likely fix"; empty until something fails */
    enum diag_cause cause; /* diag_fail makes it DIAG_OTHER, and diag_prefix keeps it */
    struct diag_place place; /* likewise */
};

/* All return false, so that a caller can write `return diag_fail(...)`. */
bool diag_fail(struct diag *diag, const char *format, ...) PRINTF_LIKE(2, 3);
bool diag_vfail(struct diag *diag, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* Puts "<text>: " before the present message, to say where the failure lay. */
bool diag_prefix(struct diag *diag, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same with "file:line", and ":column" unless that is 0. The first place given is kept. */
bool diag_locate(struct diag *diag, const char *file, unsigned line, unsigned column);
/* What the message says of its place, without naming it. */
const char *diag_tail(const struct diag *diag);

/* ---- memory.c
 * Allocation that cannot return NULL: it calls out_of_memory instead. Release with free(). */

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#define NEVER_NULL __attribute__((returns_nonnull))

/* Leaves by this thread's way out, which guarded_call provides. Without one, it traps. */
_Noreturn void out_of_memory(void);
void on_out_of_memory(void (*way_out)(void));

size_t must_multiply(size_t count, size_t size);        /* a size that overflows is out of memory */
NEVER_NULL void *must_alloc(size_t count, size_t size); /* zeroed */
NEVER_NULL void *must_realloc(void *memory, size_t count, size_t size); /* not zeroed */
NEVER_NULL void *must_copy(const void *data, size_t count, size_t size);
NEVER_NULL char *must_strdup(const char *text);
NEVER_NULL char *must_strndup(const char *text, size_t length);
NEVER_NULL char *must_format(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *must_vformat(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/*
 * A growable array is a pointer and a count, which start as NULL and 0. The capacity is implied
 * (a power of two), so the pointer must come from here alone. The count may be lowered freely.
 *
 *     struct pin *pin = ARRAY_PUSH(pins, pin_count);    a new, zeroed last element
 *     *ARRAY_PUSH(names, name_count) = name;
 *
 * Both arguments are evaluated more than once, and a push may move the array.
 */
#define ARRAY_PUSH(items, count)                                                                   \
    ((items) = array_grow((items), (count), sizeof *(items)), &(items)[(count)++])

NEVER_NULL void *array_grow(void *items, size_t count, size_t size);

/* ---- strbuf.c: A growing string, which may also hold raw bytes. It starts as {0}. */

struct strbuf {
    char *data; /* NUL-terminated; NULL until the first append */
    size_t length;
    size_t capacity;
};

void strbuf_append(struct strbuf *buffer, const char *text);
void strbuf_append_bytes(struct strbuf *buffer, const void *bytes, size_t length);
void strbuf_append_char(struct strbuf *buffer, char character);
void strbuf_repeat(struct strbuf *buffer, const char *text, size_t times);
void strbuf_printf(struct strbuf *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void strbuf_vprintf(struct strbuf *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
NEVER_NULL const char *strbuf_text(const struct strbuf *buffer);
/* Hands the string to the caller, to free, and leaves the buffer empty. */
NEVER_NULL char *strbuf_take(struct strbuf *buffer);
void strbuf_clear(struct strbuf *buffer); /* keeps the memory */
void strbuf_finish(struct strbuf *buffer);

/* ---- arena.c
 * Many small allocations, freed at once. An arena starts as {0}; no call returns NULL. */

struct arena {
    struct arena_block *blocks;
};

NEVER_NULL void *arena_alloc(struct arena *arena, size_t count, size_t size); /* zeroed */
NEVER_NULL void *arena_copy(struct arena *arena, const void *data, size_t count, size_t size);
NEVER_NULL char *arena_strdup(struct arena *arena, const char *text);
NEVER_NULL char *arena_strndup(struct arena *arena, const char *text, size_t length);
NEVER_NULL char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
NEVER_NULL char *arena_vformat(struct arena *arena, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);
/* Moves the buffer's text into the arena, and leaves the buffer empty. */
NEVER_NULL char *arena_take(struct arena *arena, struct strbuf *text);
/* Moves text that the caller would have to free into the arena. */
NEVER_NULL char *arena_adopt(struct arena *arena, char *text);
/* Frees everything and leaves the arena empty, ready for use. */
void arena_finish(struct arena *arena);

/* As ARRAY_PUSH, for an array that the arena frees. Outgrown copies stay until then. */
#define ARENA_PUSH(arena, items, count)                                                            \
    ((items) = arena_grow((arena), (items), (count), sizeof *(items)), &(items)[(count)++])

NEVER_NULL void *arena_grow(struct arena *arena, void *items, size_t count, size_t size);

/* ---- Disjoint sets
 * Sets that can be joined. `parents` has an entry for each item, which starts as its own index. */

/* The item that stands for all those joined to this one. */
static inline uint32_t sets_root(uint32_t *parents, uint32_t item)
{
    while (parents[item] != item) {
        parents[item] = parents[parents[item]];
        item = parents[item];
    }
    return item;
}

/* The root of `kept` becomes the root of both. */
static inline void sets_join(uint32_t *parents, uint32_t kept, uint32_t joined)
{
    uint32_t root = sets_root(parents, kept);
    parents[sets_root(parents, joined)] = root;
}

/* ---- embedded.c: The data files compiled into the program. The build generates the table. */

struct embedded_file {
    const char *path;          /* from the project's root: "boards/NAME/board.json" */
    const unsigned char *data; /* followed by a NUL that `size` does not count */
    size_t size;
};

extern const struct embedded_file embedded_files[];
extern const size_t embedded_file_count;

const struct embedded_file *embedded_find(const char *path); /* NULL if there is none */
/*
 * The next file whose path starts with `prefix`:
 *
 *     for (const struct embedded_file *file = NULL; (file = embedded_next("boards/", file));)
 */
const struct embedded_file *embedded_next(const char *prefix, const struct embedded_file *previous);

/* ---- Hints: Hints to the compiler, for the few loops in which a run spends its time. */

#define HOT static inline __attribute__((always_inline))
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

/* ---- Level: Electrical levels, one at a time and as words. */

/* Bit 0 is the level's bit in `struct levels.value`, bit 1 its bit in `.unknown`. */
enum level {
    LEVEL_0,
    LEVEL_1,
    LEVEL_X,
    LEVEL_Z,
};

/* Up to 64 levels. Where `unknown` is set, `value` tells Z (1) from X (0). */
struct levels {
    uint64_t value;
    uint64_t unknown;
};

#define BIT(index) (UINT64_C(1) << (index))

static inline unsigned lowest_bit(uint64_t mask)
{
    return (unsigned)__builtin_ctzll(mask);
}

static inline bool level_known(enum level level)
{
    return level <= LEVEL_1;
}

static inline char level_char(enum level level)
{
    return "01xz"[level];
}

static inline enum level levels_get(struct levels word, unsigned index)
{
    return (enum level)((word.value >> index & 1) | (word.unknown >> index & 1) << 1);
}

static inline void levels_set(struct levels *word, unsigned index, enum level level)
{
    word->value = (word->value & ~BIT(index)) | (uint64_t)(level & 1U) << index;
    word->unknown = (word->unknown & ~BIT(index)) | (uint64_t)(level >> 1) << index;
}

/* The positions at which two words differ. */
static inline uint64_t levels_differ(struct levels a, struct levels b)
{
    return (a.value ^ b.value) | (a.unknown ^ b.unknown);
}

/* `word`, with the positions of `mask` taken from `other`. */
static inline struct levels levels_merge(struct levels word, struct levels other, uint64_t mask)
{
    return (struct levels){(word.value & ~mask) | (other.value & mask),
                           (word.unknown & ~mask) | (other.unknown & mask)};
}

/* Assignment copies both words at once, which stalls if they were just stored one by one. */
static inline void levels_copy(struct levels *to, const struct levels *from)
{
    to->value = from->value;
    to->unknown = from->unknown;
}

static inline uint64_t levels_low(struct levels word)
{
    return ~(word.value | word.unknown);
}

static inline uint64_t levels_high(struct levels word)
{
    return word.value & ~word.unknown;
}

static inline uint64_t levels_floating(struct levels word)
{
    return word.value & word.unknown;
}

/* ---- The bits of a word that belong to one signal. */

static inline uint64_t width_mask(unsigned width)
{
    return width >= 64 ? UINT64_MAX : BIT(width) - 1;
}

/* `width` bits from `first` up, moved to the bottom. */
static inline struct levels levels_slice(struct levels word, unsigned first, unsigned width)
{
    return (struct levels){word.value >> first & width_mask(width),
                           word.unknown >> first & width_mask(width)};
}

/* ---- map.c
 * A hash map from names to indices. It starts as {0} or {.ignore_case = true}, and copies keys. */

#define MAP_MISSING SIZE_MAX

struct map {
    bool ignore_case; /* ASCII letters only */
    size_t count;
    size_t capacity;
    struct map_slot *slots;
    struct arena keys;
};

size_t map_get(const struct map *map, const char *key); /* MAP_MISSING if absent */
/* Returns false, and changes nothing, if the key is there already. */
bool map_add(struct map *map, const char *key, size_t value);
void map_set(struct map *map, const char *key, size_t value); /* adds or replaces */
void map_finish(struct map *map);

/* ---- Picoseconds: Simulated time: a signed 64-bit count of picoseconds, enough for 106 days. */

typedef int64_t ps_t;

#define PS_PER_NS INT64_C(1000)
#define PS_PER_US INT64_C(1000000)
#define PS_PER_MS INT64_C(1000000000)
#define PS_PER_S INT64_C(1000000000000)

/* Both leave room to add or subtract any real time without overflow. */
#define PS_NEVER (INT64_MAX / 2)
#define PS_LONG_AGO (INT64_MIN / 4)

static inline ps_t ps_min(ps_t a, ps_t b)
{
    return a < b ? a : b;
}

static inline ps_t ps_max(ps_t a, ps_t b)
{
    return a > b ? a : b;
}

static inline double ps_to_seconds(ps_t time)
{
    return (double)time / (double)PS_PER_S;
}

static inline double ps_to_ns(ps_t time)
{
    return (double)time / (double)PS_PER_NS;
}

/* ---- Probe
 * The probe interface: how a simulation hands signals to whatever writes or draws them.
 *
 * The producer calls `declare` once, then reports changes in time order. The first reports give
 * every signal's starting value. A signal may be reported more than once at one time, and with an
 * unchanged value: the last report at a time counts.
 */

enum signal_kind {
    SIGNAL_BITS,
    SIGNAL_REAL,
    SIGNAL_TEXT,
};

/* What a diagram may make of a signal. */
enum signal_role {
    ROLE_PLAIN,
    ROLE_CLOCK,       /* too many edges to list their times */
    ROLE_INSTRUCTION, /* text: the running instruction */
    ROLE_CYCLE,       /* text: the kind of machine cycle */
    ROLE_T_STATE,     /* text: T1, T2, Tw... */
    ROLE_BUNDLE,      /* is not shown: it carries the `bundled` signals, which follow it */
};

/* Names are the user's own text; each writer makes them safe for its format. */
struct signal_desc {
    const char *scope; /* "cpu", "bus", "nets", or a chip's reference */
    const char *name;
    const char *label; /* a name that stands alone, for diagrams: "/BWR", "U3.11" */
    const char *unit;  /* SIGNAL_REAL: "V" or "A" */
    enum signal_kind kind;
    enum signal_role role;
    unsigned width; /* SIGNAL_BITS: 1 to 64 */
    size_t source;  /* its own index, or that of the earlier signal that it is another name for */
    bool featured;  /* belongs in a diagram, and in the open groups of a viewer */
    bool literal;   /* SIGNAL_TEXT: its texts are string literals, known by their address */
    bool bundled;   /* it is `width` bits of the one ROLE_BUNDLE signal, from `first_bit` up */
    unsigned first_bit;
};

/* Only signals that are their own `source`, and not `bundled`, are reported. */
struct probe_report {
    ps_t time;
    size_t signal;
    union { /* as the signal's kind says */
        struct levels bits;
        double real;
        const char *text;
    };
};

/* What these are given, strings included, lasts only for the call. */
struct probe_sink {
    void *context;
    void (*declare)(void *context, const struct signal_desc *signals, size_t count);
    void (*report)(void *context, const struct probe_report *reports, size_t count);
};

#define PROBE_LOG_LENGTH 2048

/* Reports on their way to a sink. A full waveform has too many for a call each. */
struct probe_log {
    struct probe_report *next;
    struct probe_report reports[PROBE_LOG_LENGTH];
    struct probe_sink sink;
};

static inline void probe_log_init(struct probe_log *log, const struct probe_sink *sink)
{
    log->next = log->reports;
    log->sink = *sink;
}

static inline void probe_log_flush(struct probe_log *log)
{
    size_t count = (size_t)(log->next - log->reports);
    log->next = log->reports;
    log->sink.report(log->sink.context, log->reports, count);
}

/* Adds the report whose value has been put in `next`. */
static inline void probe_log_add(struct probe_log *log, ps_t time, size_t signal)
{
    struct probe_report *report = log->next++;
    report->time = time;
    report->signal = signal;
    if (RARELY(report == &log->reports[PROBE_LOG_LENGTH - 1]))
        probe_log_flush(log);
}

static inline void probe_log_bits(struct probe_log *log, ps_t time, size_t signal,
                                  struct levels bits)
{
    levels_copy(&log->next->bits, &bits);
    probe_log_add(log, time, signal);
}

static inline void probe_log_real(struct probe_log *log, ps_t time, size_t signal, double real)
{
    log->next->real = real;
    probe_log_add(log, time, signal);
}

/* The text must last until the next flush. */
static inline void probe_log_text(struct probe_log *log, ps_t time, size_t signal, const char *text)
{
    log->next->text = text;
    probe_log_add(log, time, signal);
}

/* ---- Random
 * SplitMix64: the same seed gives the same numbers on every machine. Start as {.state = seed}. */

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *generator)
{
    generator->state += UINT64_C(0x9E3779B97F4A7C15);
    uint64_t bits = generator->state;
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

/* From 0 to `bound` - 1. */
static inline uint32_t random_below(struct random *generator, uint32_t bound)
{
    return (uint32_t)((random_next(generator) >> 32) * bound >> 32);
}

#endif
