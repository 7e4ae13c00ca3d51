/*
 * A lock for what several threads change. If memory runs out while it is held, it is released; but
 * what it kept may be half changed, so whoever takes it afterwards runs out of memory too.
 */
#ifndef SIDEPORT_OS_THREADS_LOCK_H
#define SIDEPORT_OS_THREADS_LOCK_H

struct lock;

struct lock *lock_create(void);
void lock_destroy(struct lock *lock);
void lock_take(struct lock *lock);
void lock_release(struct lock *lock);

#endif
