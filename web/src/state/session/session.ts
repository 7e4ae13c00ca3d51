// The running computer, and what can be done to it. It outlives the view that shows it.
import { computed, effect, signal } from '@preact/signals';
import { ROM_FOLDER } from '../../engine/protocol';
import type { Move, Stop } from '../../engine/session-protocol';
import { files } from '../files';
import { probes } from '../focus';
import { saveDrafts } from '../text';
import { aboutCard } from '../work';
import { askSession, connect, fail, failure, isOn, moment, phase } from './connection';
import { show, start, switchOff, type Start } from './connection';
import './pace';
import { software, type Software } from './software';

export { askSession, failure, moment, phase, switchOff };

/** What the computer was switched on with. */
export const loaded = computed(
    () => (phase.value === 'off' ? null : start.value?.software) ?? null,
);

/** What has changed since the computer was switched on: "the card", or the paths of files. */
export const outdated = computed((): string[] => {
    if (!start.value) return [];
    const { card, files: old, read } = start.value;
    const roms = [...files.value.keys()].filter((path) => path.startsWith(`${ROM_FOLDER}/`));
    const paths = [...new Set([...read, ...roms])];
    return [
        ...(JSON.stringify(card) === JSON.stringify(aboutCard('run')) ? [] : ['the card']),
        ...paths.filter((path) => files.value.get(path) !== old.get(path)),
    ];
});

export const isOutdated = computed(() => outdated.value.length > 0);

const PAUSES: readonly Stop[] = ['running', 'breakpoint'];

/** The program is over, so only a restart or a step back can move it. */
export const hasEnded = computed(() => !PAUSES.includes(moment.value?.stop ?? 'running'));

/** As the library spells them. They are set again at every restart. */
export const breakpoints = signal<readonly string[]>([]);

/** While there is one, the session has the breakpoints that it had before. */
export const breakpointRefusal = signal<string | null>(null);

/** The library's refusal of a key, or of a step. The computer stays on. */
export const refusal = signal<string | null>(null);

/** Reads the session again, as after a change to its memory or registers. */
export async function refresh(): Promise<void> {
    const names = probes.value;
    show(await askSession((session) => session.look(names)));
}

async function setBreakpoints(wanted: readonly string[]): Promise<void> {
    breakpointRefusal.value = await askSession((session) =>
        session.call('set_breakpoints', wanted),
    );
    await refresh();
}

/** Each is awaited before the breakpoints are set, and so may still change them. */
export const onStart = new Set<(begun: Start) => Promise<void>>();

let stepsBack = 0;

/** A step back cannot be cancelled without losing the run, so a longer one asks first. */
const LONG_BACK_MS = 5000;
let acceptsLongWayBack = false;

/** A step back waits for answerLongWayBack. */
export const isLongWayBack = signal(false);

/** Switches the computer off and on, with the chosen software or with this. */
export async function restart(then: 'run' | 'pause' = 'run', chosen?: Software): Promise<void> {
    saveDrafts();
    switchOff();
    stepsBack = 0;
    acceptsLongWayBack = false;
    refusal.value = breakpointRefusal.value = null;
    const { program, options } = (software.value = chosen ?? software.value);
    const tried = { card: aboutCard('run'), software: software.value, files: files.value };
    phase.value = 'busy';
    connect(tried.files);
    const opened = await askSession((session) => session.open(tried.card, program, options));
    const begun = (start.value = { ...tried, read: opened?.read ?? [] });
    if (opened?.refusal) return fail(opened.refusal);
    await askSession(() => Promise.all([...onStart].map((prepare) => prepare(begun))));
    await setBreakpoints(breakpoints.value);
    // It must not run past the place at which the user meant it to stop.
    phase.value = then === 'run' && !breakpointRefusal.peek() ? 'running' : 'paused';
}

async function runTo(goal: 'on' | 'over' | 'out'): Promise<void> {
    const refused = await askSession((session) => session.call('move', goal));
    if (refused) refusal.value = refused;
    else phase.value = 'running';
}

/** Goes on, or switches the computer on. */
export async function run(): Promise<void> {
    if (phase.value === 'off' || hasEnded.value) await restart();
    else if (phase.value === 'paused') await runTo('on');
}

export function pause(): void {
    if (phase.value === 'running') phase.value = 'paused';
}

/** Each is a replay from the start, so clicks that come meanwhile are taken together. */
async function stepBack(): Promise<void> {
    if (!acceptsLongWayBack && (moment.value?.backMs ?? 0) > LONG_BACK_MS) {
        pause();
        isLongWayBack.value = true;
        return;
    }
    if (stepsBack++ > 0) return;
    phase.value = 'busy';
    while (stepsBack > 0) {
        const count = stepsBack;
        refusal.value = await askSession((session) => session.back(count));
        await refresh();
        stepsBack -= count;
    }
    phase.value = 'paused';
}

/** A yes holds until the computer is switched off. */
export function answerLongWayBack(goesBack: boolean): void {
    isLongWayBack.value = false;
    acceptsLongWayBack = goesBack;
    if (goesBack) void stepBack();
}

/** Pauses first. A computer that is off is switched on, and waits before its first instruction. */
export async function step(move: Move): Promise<void> {
    if (phase.value === 'off') return restart('pause');
    if (move === 'step_back' && moment.value) return stepBack();
    if (phase.value === 'busy' || hasEnded.value) return;
    pause();
    if (move !== 'step') return runTo(move === 'step_over' ? 'over' : 'out');
    await askSession((session) => session.step());
    await refresh();
}

effect(() => {
    const wanted = breakpoints.value;
    if (isOn.peek()) void setBreakpoints(wanted);
});

// The last frame before a pause may have brought no state. This follows the probes too.
effect(() => {
    if (phase.value === 'paused') void refresh();
    else isLongWayBack.value = false;
});

// A refusal to start is about what was tried, and no longer true once that has changed.
effect(() => {
    const isStale = start.value && (isOutdated.value || start.value.software !== software.value);
    if (failure.value && isStale) switchOff();
});
