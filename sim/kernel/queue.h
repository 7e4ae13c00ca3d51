/*
 * A priority queue of small integers, each in it at most once: a binary heap that knows where every
 * id is. Ties come out in the order of their ids, so history never shows in a result.
 */
#ifndef SIDEPORT_SIM_KERNEL_QUEUE_H
#define SIDEPORT_SIM_KERNEL_QUEUE_H

#include "base/core/core.h"

struct queue_entry {
    ps_t time;
    uint32_t id;
};

struct queue {
    struct queue_entry *heap; /* from index 1, whose time is PS_NEVER when the queue is empty */
    uint32_t *position;       /* by id; 0 when absent */
    uint32_t count;
};

static inline void queue_init(struct queue *queue, struct arena *arena, size_t ids)
{
    queue->heap = arena_alloc(arena, ids + 2, sizeof *queue->heap);
    queue->position = arena_alloc(arena, ids + 1, sizeof *queue->position);
    queue->heap[0].time = INT64_MIN;
    queue->heap[1].time = PS_NEVER;
}

static inline ps_t queue_first_time(const struct queue *queue)
{
    return queue->heap[1].time;
}

static inline ps_t queue_time_of(const struct queue *queue, uint32_t id)
{
    return queue->position[id] ? queue->heap[queue->position[id]].time : PS_NEVER;
}

static inline bool queue_before(struct queue_entry a, struct queue_entry b)
{
    return a.time < b.time || (a.time == b.time && a.id < b.id);
}

static inline void queue_place(struct queue *queue, uint32_t at, struct queue_entry entry)
{
    queue->heap[at] = entry;
    queue->position[entry.id] = at;
}

static inline void queue_rise(struct queue *queue, uint32_t at, struct queue_entry entry)
{
    for (; queue_before(entry, queue->heap[at / 2]); at /= 2)
        queue_place(queue, at, queue->heap[at / 2]);
    queue_place(queue, at, entry);
}

/* The id must be absent. */
static inline void queue_add(struct queue *queue, uint32_t id, ps_t time)
{
    queue_rise(queue, ++queue->count, (struct queue_entry){time, id});
}

/* Moves `entry`, which was the last, into the gap at `at`. */
static inline void queue_refill(struct queue *queue, uint32_t at, struct queue_entry entry)
{
    for (uint32_t child = 2 * at; child <= queue->count; at = child, child *= 2) {
        child += queue_before(queue->heap[child + 1], queue->heap[child]);
        if (!queue_before(queue->heap[child], entry))
            break;
        queue_place(queue, at, queue->heap[child]);
    }
    queue_rise(queue, at, entry);
}

HOT void queue_remove_at(struct queue *queue, uint32_t at)
{
    queue->position[queue->heap[at].id] = 0;
    struct queue_entry last = queue->heap[queue->count];
    queue->heap[queue->count].time = PS_NEVER;
    if (at != queue->count--)
        queue_refill(queue, at, last);
}

static inline void queue_remove(struct queue *queue, uint32_t id)
{
    if (queue->position[id])
        queue_remove_at(queue, queue->position[id]);
}

static inline uint32_t queue_pop(struct queue *queue)
{
    uint32_t id = queue->heap[1].id;
    queue_remove_at(queue, 1);
    return id;
}

#endif
