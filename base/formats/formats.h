/*
 * File formats, read from and written to memory. Every reader has a limit, and its messages give
 * the file's name, the place and the cause.
 */
#ifndef SIDEPORT_BASE_FORMATS_FORMATS_H
#define SIDEPORT_BASE_FORMATS_FORMATS_H

#include "base/core/core.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <stddef.h>
#include <stdint.h>

/* ---- csv.c
 * Tables as spreadsheets and instruments save them, read a row at a time.
 *
 *     struct csv csv;
 *     if (!csv_open(&csv, path, bytes, size, diag))
 *         return false;
 *     while (csv_next(&csv, diag))
 *         use(csv.cells, csv.count, csv.line);
 *     bool ok = !csv.failed;
 *     csv_finish(&csv);
 *
 * Any encoding of text_decode will do. The separator is a tab, semicolon, comma or bar, whichever
 * the first lines use or a "sep=" line names; failing those, spaces. Cells may be quoted, and come
 * trimmed. Empty rows are passed over, and so are comments: rows that begin with # or //, or with ;
 * where that is not the separator. A # alone in its cell is a column's heading, and #N/A is data.
 */

#define CSV_MAX_CELLS 16384

struct csv {
    char **cells; /* of the present row, less empty ones at its end; the text lasts until the end */
    size_t count;
    unsigned line; /* on which the present row begins, from 1 */
    char separator;
    bool failed;
    const char *name; /* for messages; not copied */
    char *text, *rest;
    unsigned rest_line;
};

bool csv_open(struct csv *csv, const char *name, const void *bytes, size_t size, struct diag *diag);
/* False at the end, and on failure, which sets `failed`. */
bool csv_next(struct csv *csv, struct diag *diag);
/* Fails with "name:line: <text>", for the present row. Returns false. */
bool csv_fail(struct csv *csv, struct diag *diag, const char *format, ...) PRINTF_LIKE(3, 4);
void csv_finish(struct csv *csv); /* accepts one that failed to open */

/* ---- intel_hex.c
 * Intel HEX: a line a record, of a colon, a count, an address, a type, data and a checksum. */

struct intel_hex {
    /* Called for each record that holds data. Its message gives no place. */
    bool (*store)(void *context, uint64_t address, const uint8_t *data, size_t count,
                  struct diag *diag);
    void *context;
    bool has_entry; /* these two are results */
    uint32_t entry;
};

/* As text_decode, less the padding that CP/M, XMODEM and paper tape leave in such a file. */
char *intel_hex_decode(const char *name, const void *bytes, size_t size, struct diag *diag);
/* Cuts `text` up as it goes. Messages begin with name:line. */
bool intel_hex_read(struct intel_hex *hex, const char *name, char *text, struct diag *diag);
/* Whether a file's bytes, in any encoding, begin as Intel HEX does. */
bool intel_hex_recognises(const void *bytes, size_t size);

/* ---- Json make
 * cJSON, for which running out of memory means what it does for must_alloc. By itself it would give
 * NULL, and a result would silently lack a key. Its allocator is not ours to replace, since the
 * program that links us may use cJSON too; so each function that allocates is wrapped under its own
 * name. Include this header, never cJSON's.
 */

/* cJSON also fails when it is given NULL, which callers rely on. Only errno tells the two apart. */
static inline void json_begin(void)
{
    errno = 0;
}

static inline bool json_done(bool done)
{
    if (!done && errno == ENOMEM)
        out_of_memory();
    return done;
}

static inline cJSON *json_made(cJSON *item)
{
    json_done(item);
    return item;
}

static inline char *json_printed(char *text)
{
    json_done(text);
    return text;
}

#define JSON_MADE(call) json_made((json_begin(), call))

#define cJSON_AddArrayToObject(...) JSON_MADE(cJSON_AddArrayToObject(__VA_ARGS__))
#define cJSON_AddBoolToObject(...) JSON_MADE(cJSON_AddBoolToObject(__VA_ARGS__))
#define cJSON_AddFalseToObject(...) JSON_MADE(cJSON_AddFalseToObject(__VA_ARGS__))
#define cJSON_AddNullToObject(...) JSON_MADE(cJSON_AddNullToObject(__VA_ARGS__))
#define cJSON_AddNumberToObject(...) JSON_MADE(cJSON_AddNumberToObject(__VA_ARGS__))
#define cJSON_AddObjectToObject(...) JSON_MADE(cJSON_AddObjectToObject(__VA_ARGS__))
#define cJSON_AddRawToObject(...) JSON_MADE(cJSON_AddRawToObject(__VA_ARGS__))
#define cJSON_AddStringToObject(...) JSON_MADE(cJSON_AddStringToObject(__VA_ARGS__))
#define cJSON_AddTrueToObject(...) JSON_MADE(cJSON_AddTrueToObject(__VA_ARGS__))
#define cJSON_CreateArray(...) JSON_MADE(cJSON_CreateArray(__VA_ARGS__))
#define cJSON_CreateBool(...) JSON_MADE(cJSON_CreateBool(__VA_ARGS__))
#define cJSON_CreateNull(...) JSON_MADE(cJSON_CreateNull(__VA_ARGS__))
#define cJSON_CreateNumber(...) JSON_MADE(cJSON_CreateNumber(__VA_ARGS__))
#define cJSON_CreateObject(...) JSON_MADE(cJSON_CreateObject(__VA_ARGS__))
#define cJSON_CreateRaw(...) JSON_MADE(cJSON_CreateRaw(__VA_ARGS__))
#define cJSON_CreateString(...) JSON_MADE(cJSON_CreateString(__VA_ARGS__))
#define cJSON_CreateStringArray(...) JSON_MADE(cJSON_CreateStringArray(__VA_ARGS__))
#define cJSON_Duplicate(...) JSON_MADE(cJSON_Duplicate(__VA_ARGS__))
#define cJSON_AddItemToObject(...) json_done((json_begin(), cJSON_AddItemToObject(__VA_ARGS__)))
#define cJSON_Print(...) json_printed((json_begin(), cJSON_Print(__VA_ARGS__)))
#define cJSON_PrintUnformatted(...)                                                                \
    json_printed((json_begin(), cJSON_PrintUnformatted(__VA_ARGS__)))
/* These two report success though they could not copy the key. */
#define cJSON_ReplaceItemInObject(...)                                                             \
    json_done((json_begin(), cJSON_ReplaceItemInObject(__VA_ARGS__) && errno != ENOMEM))
#define cJSON_ReplaceItemInObjectCaseSensitive(...)                                                \
    json_done(                                                                                     \
        (json_begin(), cJSON_ReplaceItemInObjectCaseSensitive(__VA_ARGS__) && errno != ENOMEM))

/* ---- json.c
 * Strict JSON input, as a cJSON tree whose every item knows its line and column.
 *
 * Loading refuses duplicate keys, trailing commas, comments, trailing text and deep nesting.
 * Keys in the tree are trimmed of spaces. A loaded document may be read from many threads.
 * Walk long objects and arrays with cJSON_ArrayForEach: each look-up by key is linear.
 */

#define JSON_MAX_BYTES ((size_t)16 << 20)
#define JSON_MAX_DEPTH 64
#define JSON_MAX_VALUES 1000000

struct json_doc;

struct json_place {
    unsigned line; /* from 1; a member's place is that of its key; 0 for a foreign item */
    unsigned column;
};

/* Decodes as text_decode does, and returns NULL on failure. `name` is for messages. */
struct json_doc *json_parse(const char *name, const void *bytes, size_t size, struct diag *diag);
void json_destroy(struct json_doc *doc); /* accepts NULL */

const cJSON *json_root(const struct json_doc *doc);
const char *json_name(const struct json_doc *doc);
struct json_place json_place(const struct json_doc *doc, const cJSON *item);

/* Fails with "name:line:column: <text>". Both return false. */
bool json_fail(const struct json_doc *doc, const cJSON *item, struct diag *diag, const char *format,
               ...) PRINTF_LIKE(4, 5);
/* Puts the item's place before the message that `diag` already holds. */
bool json_locate(const struct json_doc *doc, const cJSON *item, struct diag *diag);

/* The member of that name in any letter case, or NULL. `object` may be NULL. */
const cJSON *json_member(const cJSON *object, const char *key);

/* The types, to be joined with |. */
enum json_type {
    JSON_BOOL = cJSON_False | cJSON_True,
    JSON_NULL = cJSON_NULL,
    JSON_NUMBER = cJSON_Number,
    JSON_STRING = cJSON_String,
    JSON_ARRAY = cJSON_Array,
    JSON_OBJECT = cJSON_Object,
};

/* Fails unless the item is of one of the `types`. */
bool json_expect(const struct json_doc *doc, const cJSON *item, int types, struct diag *diag);

/*
 * Fails unless `object` is an object whose keys are all among `known` (NULL-terminated; any letter
 * case), each at most once. Suggests the near name.
 *
 *     json_check_keys(doc, part, JSON_KEYS("type", "value"), diag)
 */
bool json_check_keys(const struct json_doc *doc, const cJSON *object, const char *const *known,
                     struct diag *diag);
#define JSON_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum json_need {
    JSON_OPTIONAL, /* if the member is absent or null, *value keeps what it held */
    JSON_REQUIRED,
};

/* Getters return false on failure; results last as long as the document. Numbers may be quoted. */
bool json_get(const struct json_doc *doc, const cJSON *object, const char *key, int types,
              enum json_need need, const cJSON **value, struct diag *diag);
bool json_get_string(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char **value, struct diag *diag);
bool json_get_number(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, double *value, struct diag *diag);
bool json_get_int(const struct json_doc *doc, const cJSON *object, const char *key,
                  enum json_need need, int min, int max, int *value, struct diag *diag);
bool json_get_bool(const struct json_doc *doc, const cJSON *object, const char *key,
                   enum json_need need, bool *value, struct diag *diag);
/* A string among `choices` (as JSON_KEYS; any letter case); gives its index. */
bool json_get_choice(const struct json_doc *doc, const cJSON *object, const char *key,
                     enum json_need need, const char *const *choices, int *value,
                     struct diag *diag);

/* ---- png.c: PNG images with a palette. */

struct png_image {
    uint32_t width, height;
    const uint8_t *pixels;  /* indexes into the palette, by rows from the top */
    const uint8_t *palette; /* red, green and blue of each colour */
    size_t colours;
};

/* Appends the whole file. */
void png_encode(struct strbuf *out, const struct png_image *image);

/* ---- zip.c
 * Reads zip archives, Zip64 and streamed ones too. Only the directory and the members asked for
 * are read, so a large archive costs little. Members may be stored or deflated.
 *
 *     struct zip zip;
 *     struct zip_member member;
 *     bool ok = zip_open(&zip, source, diag);
 *     while (ok && zip.members_left)
 *         ok = zip_next(&zip, &member, diag) && zip_unpack(&zip, &member, use, context, diag);
 *
 * Messages do not name the archive.
 */

/* An archive's bytes: `context` itself if `read` is NULL. Nothing past `size` is asked for. */
struct zip_source {
    uint64_t size;
    void *context;
    bool (*read)(void *context, uint64_t offset, void *bytes, size_t size);
};

struct zip {
    struct zip_source source;
    uint64_t next_entry, members_left;
};

struct zip_member {
    char name[256]; /* a longer one is cut */
    uint64_t size, packed_size, offset;
    uint32_t crc;
    unsigned method;
    bool encrypted;
};

bool zip_open(struct zip *zip, struct zip_source source, struct diag *diag);
bool zip_next(struct zip *zip, struct zip_member *member, struct diag *diag);

/* Takes the next piece of a member. It stops the unpacking by failing, with a message. */
typedef bool zip_piece_fn(void *context, const uint8_t *bytes, size_t size, struct diag *diag);

/* Gives no more than the member's `size`. The pieces are sound only if this ends with true. */
bool zip_unpack(const struct zip *zip, const struct zip_member *member, zip_piece_fn *take,
                void *context, struct diag *diag);
/* The member's bytes and a NUL, to free; or NULL. The caller has checked its `size`. */
uint8_t *zip_unpack_whole(const struct zip *zip, const struct zip_member *member,
                          struct diag *diag);

#define ZIP_MAX_MEMBER_BYTES ((uint32_t)1 << 20)

struct zip_reader {
    bool (*wants)(void *context, uint32_t size, uint32_t crc);
    /* The bytes have been checked against the CRC-32, and last only for the call. */
    void (*take)(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc);
    void *context;
};

/* Picks out small members by their checksums. False if the archive or one of those is damaged. */
bool zip_pick(struct zip_source source, const struct zip_reader *reader);

#endif
