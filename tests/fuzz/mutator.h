/*
 * A mutator for formats made of quoted strings. Changing bytes at random mostly breaks the syntax,
 * so this usually changes one string: to another of the input's, to an extreme, or in its bytes.
 */
#ifndef TESTS_FUZZ_MUTATOR_H
#define TESTS_FUZZ_MUTATOR_H

#include "tests/fuzz/fuzz.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

enum {
    LONGEST_STRING = 256
};

struct span {
    size_t start, length;
};

/* What lies between one pair of quotes. */
static inline struct span pick_string(const uint8_t *data, size_t size, unsigned *seed)
{
    struct span picked = {0};
    size_t quotes = 0;
    for (size_t i = 0, start = 0; i < size; i++) {
        if (data[i] != '"')
            continue;
        if (++quotes % 2 == 1)
            start = i + 1;
        else if ((size_t)rand_r(seed) % (quotes / 2) == 0)
            picked = (struct span){start, i - start};
    }
    return picked;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    static const char *const extremes[] = {"",       "0",     "-1",  "1e308",  "1e-308",    "1p",
                                           "999G",   "R",     "L",   "C",      "74LS74",    "6116",
                                           "2N3906", "zener", "pad", "switch", "oscillator"};
    const int choice = rand_r(&seed) % 8;
    const struct span old = pick_string(data, size, &seed);
    const struct span source = choice < 3 ? pick_string(data, size, &seed) : old;
    if (choice == 7 || old.start == 0 || source.length > LONGEST_STRING)
        return LLVMFuzzerMutate(data, size, max_size);

    uint8_t text[LONGEST_STRING];
    const char *extreme = extremes[(size_t)rand_r(&seed) % ARRAY_LENGTH(extremes)];
    size_t length = choice == 3 ? strlen(extreme) : source.length;
    memcpy(text, choice == 3 ? (const uint8_t *)extreme : data + source.start, length);
    if (choice > 3)
        length = LLVMFuzzerMutate(text, length, sizeof text);
    if (size - old.length + length > max_size)
        return size;
    const size_t end = old.start + old.length;
    memmove(data + old.start + length, data + end, size - end);
    memcpy(data + old.start, text, length);
    return size - old.length + length;
}

#endif
