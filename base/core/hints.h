/* Hints to the compiler, for the few loops in which a run spends its time. */
#ifndef SIDEPORT_BASE_CORE_HINTS_H
#define SIDEPORT_BASE_CORE_HINTS_H

#define HOT static inline __attribute__((always_inline))
#define USUALLY(condition) __builtin_expect(!!(condition), 1)
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#endif
