// The running computer. It outlives the view that shows it.
import { batch, signal } from '@preact/signals';
import type { Remote } from 'comlink';
import { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';
import type { Moment, Move } from '../../engine/session-protocol';
import { files } from '../files';
import { aboutCard } from '../work';
import { software, type Software } from './software';

/** "busy" is a start or a step that is under way. */
export const phase = signal<'off' | 'busy' | 'running' | 'paused'>('off');

/** New after every slice and every step. Null while the computer is off. */
export const moment = signal<Moment | null>(null);

/** What the computer was switched on with. */
export const loaded = signal<Software | null>(null);

/** The card, the choice or a file has changed since the computer was switched on. */
export const isOutdated = signal(false);

/** The library's refusal to start or to go on. */
export const failure = signal<string | null>(null);

/** As the library spells them. They are set again at every restart. */
export const breakpoints = signal<readonly string[]>([]);

let engine: Engine | null = null;
let session: Remote<Session> | null = null;

/** Null while the computer is off. The question is answered between two slices. */
export async function askSession<Result>(
    question: (session: Remote<Session>) => Promise<Result>,
): Promise<Result | null> {
    return session && question(session);
}

export function switchOff(): void {
    engine?.end();
    engine = session = null;
    batch(() => {
        phase.value = 'off';
        moment.value = loaded.value = failure.value = null;
    });
}

/** Switches the computer off and on, with the chosen software or with this. */
export async function restart(then: 'run' | 'pause' = 'run', chosen?: Software): Promise<void> {
    switchOff();
    const { program, options } = (software.value = chosen ?? software.value);
    engine = new Engine();
    const { service } = await engine.withFiles(files.value);
    session = service.session;
    failure.value = await session.open(aboutCard('run'), program, options);
    loaded.value = software.value;
    phase.value = then === 'run' ? 'running' : 'paused';
}

/** Goes on, or switches the computer on. */
export async function run(): Promise<void> {
    if (session) phase.value = 'running';
    else await restart();
}

export function pause(): void {
    if (session) phase.value = 'paused';
}

/** Pauses first. A computer that is off is switched on, and waits before its first instruction. */
export async function step(move: Move): Promise<void> {
    if (!session) return restart('pause');
    pause();
    moment.value = await session.move(move);
}
