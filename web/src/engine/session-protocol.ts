// What passes between the page and the worker that holds a session.

/** As enum sideport_stop. */
export const STOPS = [
    'running',
    'time up',
    'halted',
    'exited',
    'text seen',
    'stalled',
    'interrupted',
] as const;

export type Stop = (typeof STOPS)[number];

/** The ends of the names of sideport.h's functions that move a paused session. */
export type Move = 'step' | 'step_over' | 'step_back';

/** Where a session stands. */
export interface Moment {
    ns: number;
    stop: Stop;
}
