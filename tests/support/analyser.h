/* A logic analyser for simulated cards: it sees only 0 and 1, and only at its own sample times. */
#ifndef TESTS_SUPPORT_ANALYSER_H
#define TESTS_SUPPORT_ANALYSER_H

/*
 * Samples a VCD that sideport wrote with --scalar, and returns the path of a CSV as sigrok writes
 * it. `channels` names its variables, and ends with NULL: "A0", "RD_n", "U4_9".
 */
const char *test_analyse(const char *vcd_path, double rate, const char *const *channels);

#endif
