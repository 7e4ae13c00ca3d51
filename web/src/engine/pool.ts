// Shares questions out among workers, so that a long one never holds up a short one.
import type { Remote } from 'comlink';
import { Engine } from './engine';
import type { Files, Progress } from './protocol';
import type { Service } from './worker';

export interface Job<Result> {
    files: Files;
    work: (service: Remote<Service>) => Promise<Result>;
    /** What the user is waiting to see. Other jobs let these have the processor first. */
    urgent?: boolean;
    signal?: AbortSignal;
    onProgress?: (progress: Progress) => void;
}

const MOST_AT_ONCE = 6;
const MOST_IDLE = 3;
/** Starting a worker costs more than most jobs do, so a job waits this long for one that is busy. */
const PATIENCE_MS = 150;
/** How long other jobs stand back for urgent ones. */
const COURTESY_MS = 200;
/** A cancelled job that ends this soon keeps its worker, which would cost more to replace. */
const GRACE_MS = 30;

const idle: Engine[] = [new Engine(), new Engine()];
const firstStarted = Promise.allSettled(idle.map((engine) => engine.withFiles(new Map())));
/** Jobs that wait for a worker, in their order. */
const waiting = new Set<(engine: Engine) => void>();
const urgentJobs = new Set<Promise<unknown>>();
const otherJobs = new Set<Promise<unknown>>();

export function pause(ms: number): Promise<void> {
    return new Promise((resolve) => setTimeout(resolve, ms));
}

function whenAborted(signal: AbortSignal | undefined): Promise<never> {
    return new Promise((_, reject) => {
        signal?.addEventListener('abort', () => reject(signal.reason as Error));
    });
}

function takeEngine(): Promise<Engine> {
    const ready = idle.pop();
    if (ready) return Promise.resolve(ready);
    return new Promise((resolve) => {
        waiting.add(resolve);
        void firstStarted
            .then(() => pause(PATIENCE_MS))
            .then(() => waiting.delete(resolve) && resolve(new Engine()));
    });
}

function giveBack(engine: Engine): void {
    const [next] = waiting;
    if (next && waiting.delete(next)) next(engine);
    else if (idle.length < MOST_IDLE) idle.push(engine);
    else engine.end();
}

async function runOnEngine<Result>(job: Job<Result>): Promise<Result> {
    job.signal?.throwIfAborted();
    const engine = await takeEngine();
    if (job.signal?.aborted) giveBack(engine);
    job.signal?.throwIfAborted();
    engine.onProgress = job.onProgress ?? null;
    const outcome = engine.withFiles(job.files).then(({ service }) => job.work(service));
    try {
        return await Promise.race([outcome, whenAborted(job.signal)]);
    } finally {
        engine.onProgress = null;
        // After a trap the library's memory cannot be trusted, so only a reply saves the worker.
        const isSound = outcome.then(
            () => true,
            () => false,
        );
        void Promise.race([isSound, pause(GRACE_MS)]).then((keep) => {
            if (keep) return giveBack(engine);
            engine.end();
            if (idle.length === 0) giveBack(new Engine());
        });
    }
}

/** Rejects if the job is cancelled, or if the library traps. */
export async function runJob<Result>(job: Job<Result>): Promise<Result> {
    if (!job.urgent) {
        // Urgent jobs that the same click gives rise to may not have been asked for yet.
        await pause(0);
        await Promise.race([Promise.allSettled(urgentJobs), pause(COURTESY_MS)]);
        while (otherJobs.size >= MOST_AT_ONCE) await Promise.race(otherJobs);
    }
    const running = job.urgent ? urgentJobs : otherJobs;
    const outcome = runOnEngine(job);
    const ended: Promise<unknown> = Promise.allSettled([outcome]).then(() => running.delete(ended));
    running.add(ended);
    return outcome;
}
