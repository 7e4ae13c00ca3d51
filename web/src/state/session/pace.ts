// Keeps a running computer in step with the wall clock.
import { computed, effect, signal } from '@preact/signals';
import { NS_PER_MS } from '../../engine/session-protocol';
import { probes, view } from '../focus';
import { askSession, isOn, moment, phase, show } from './connection';

/** A computer that falls further behind than this does not rush to make the time up. */
const MOST_OWED_MS = 250;
const SPEED_OVER_MS = 1000;

export const isFast = signal(false);

/** Simulated time over the wall clock's, in the last second. Null until that is known. */
export const speed = signal<number | null>(null);

const isPageShown = signal(!document.hidden);
document.addEventListener('visibilitychange', () => (isPageShown.value = !document.hidden));

/** Nobody would see it, so it waits. */
const isMoving = computed(
    () => phase.value === 'running' && isPageShown.value && view.value === 'computer',
);

async function keepPace(fast: boolean, ended: AbortSignal): Promise<void> {
    let last = { wall: performance.now(), ms: (moment.peek()?.ns ?? 0) / NS_PER_MS };
    let lead = last.ms - last.wall;
    while (!ended.aborted) {
        const dueNs = fast ? Infinity : (performance.now() + lead) * NS_PER_MS;
        const frame = await askSession((session) => session.run(dueNs, probes.peek()));
        show(frame);
        if (frame?.stop !== 'running') {
            if (phase.peek() === 'running') phase.value = 'paused';
            return;
        }
        const now = { wall: performance.now(), ms: frame.ns / NS_PER_MS };
        lead = Math.min(lead, now.ms + MOST_OWED_MS - now.wall);
        if (now.wall - last.wall >= SPEED_OVER_MS) {
            speed.value = (now.ms - last.ms) / (now.wall - last.wall);
            last = now;
        }
        if (frame.ns >= dueNs) await new Promise(requestAnimationFrame);
    }
}

/** One loop ends before the next begins, so that no run can pass a breakpoint unseen. */
let loop = Promise.resolve();

effect(() => {
    if (!isOn.value) loop = Promise.resolve();
    if (!isMoving.value) return;
    const fast = isFast.value;
    const controller = new AbortController();
    speed.value = null;
    loop = loop.then(() => keepPace(fast, controller.signal));
    return () => controller.abort();
});
