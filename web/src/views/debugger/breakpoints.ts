// The user's breakpoints, and the triggers that the session gets for them.
import { computed, effect, signal } from '@preact/signals';
import { ask } from '../../engine/ask';
import { kept } from '../../state/keep';
import { start } from '../../state/session/connection';
import { breakpoints as triggers, loaded, onStart } from '../../state/session/session';
import { aboutCard } from '../../state/work';
import type { LineMove } from '../../ui/code/types';
import { hex } from './hex';
import { addressByLine, addressesOf, placeOfError } from './source/library';
import type { Assembly, Place } from './source/library';
import { assembly, folder, program } from './source/program';
import { learnStart, liveAssembly } from './source/running';

export interface Breakpoint {
    id: number;
    /** A line, or a trigger as the library spells it: "out=1E". */
    on: Place | string;
    enabled: boolean;
}

function isBreakpoint(stored: Partial<Record<keyof Breakpoint, unknown>> | null): boolean {
    const place = stored?.on as Partial<Place> | null | undefined;
    const isPlace = typeof place?.file === 'string' && Number.isInteger(place.line);
    return Number.isInteger(stored?.id) && (isPlace || typeof stored?.on === 'string');
}

export const breakpoints = kept<readonly Breakpoint[]>(
    'debugger.breakpoints',
    [],
    (stored) => Array.isArray(stored) && stored.every(isBreakpoint),
);

/** Where the lines are in the running program, by id. They stay there while the source differs. */
const placed = signal<ReadonlyMap<number, number[]>>(new Map());

function placeIn(code: Assembly | null): Map<number, number[]> {
    return new Map(
        breakpoints.value.map(({ id, on }) => [
            id,
            code && typeof on !== 'string' ? addressesOf(code, on) : [],
        ]),
    );
}

onStart.add(async (begun) => {
    placed.value = placeIn(await learnStart(begun));
});

effect(() => {
    if (liveAssembly.value) placed.value = placeIn(liveAssembly.value);
});

export function addressTrigger(address: number): string {
    return `pc=${hex(address, 4)}`;
}

export function triggersOf({ id, on }: Breakpoint): string[] {
    return typeof on === 'string' ? [on] : (placed.value.get(id) ?? []).map(addressTrigger);
}

const wanted = computed(() => {
    const all = breakpoints.value.filter(({ enabled }) => enabled).flatMap(triggersOf);
    return JSON.stringify([...new Set(all)]);
});

// Compared as text, so that typing, which moves lines, does not disturb the session.
effect(() => {
    triggers.value = JSON.parse(wanted.value) as string[];
});

/** Why a breakpoint that is enabled cannot stop anything; null if it can. */
export function whyIdle(point: Breakpoint): string | null {
    if (typeof point.on === 'string' || (loaded.value && triggersOf(point).length > 0)) return null;
    if (assembly.value && addressesOf(assembly.value, point.on).length === 0) return 'no code here';
    return loaded.value ? 'not in the code that runs' : null;
}

function add(on: Breakpoint['on']): void {
    const id = Math.max(0, ...breakpoints.value.map((point) => point.id), ...placed.value.keys());
    breakpoints.value = [...breakpoints.value, { id: id + 1, on, enabled: true }];
}

/** Whether there were any. */
export function remove(isMeant: (point: Breakpoint) => boolean): boolean {
    const any = breakpoints.value.some(isMeant);
    if (any) breakpoints.value = breakpoints.value.filter((point) => !isMeant(point));
    return any;
}

export function enable(id: number, enabled: boolean): void {
    breakpoints.value = breakpoints.value.map((old) => (old.id === id ? { ...old, enabled } : old));
}

export function lineIn({ on }: Breakpoint, file: string): number | null {
    return typeof on !== 'string' && on.file === file ? on.line : null;
}

/** A comment, or a label by itself, stands for the next line that has code. */
function lineWithCode({ file, line }: Place): number {
    const lines = assembly.value ? [...addressByLine(assembly.value, file).keys()] : [];
    return lines.sort((one, other) => one - other).find((next) => next >= line) ?? line;
}

export function addLine(place: Place): void {
    const line = lineWithCode(place);
    remove((point) => lineIn(point, place.file) === line);
    add({ file: place.file, line });
}

export function toggleLine(place: Place): void {
    const removeAt = (line: number): boolean =>
        remove((point) => lineIn(point, place.file) === line);
    if (!removeAt(place.line) && !removeAt(lineWithCode(place))) addLine(place);
}

export function toggleAddress(address: number): void {
    const trigger = addressTrigger(address);
    if (!remove((point) => point.enabled && triggersOf(point).includes(trigger))) add(trigger);
}

export function moveLines(file: string, move: LineMove): void {
    breakpoints.value = breakpoints.value.flatMap((point) => {
        const old = lineIn(point, file);
        if (old === null) return [point];
        const line = move(old);
        return line === null ? [] : [{ ...point, on: { file, line } }];
    });
}

/** Adds it if `run` takes it, even while the computer is off. If not, gives the library's message. */
export async function addTrigger(trigger: string): Promise<string | null> {
    const running = loaded.value && start.value;
    const path = running ? running.software.program : program.value;
    const question = aboutCard('run', {
        operands: path === null ? [] : [path],
        options: [`when=${trigger}`, 'for=1ns'],
    });
    const answer = await ask(question, running?.files ?? folder.value, { urgent: true });
    // A mistake in the source says nothing of the trigger, which the next start will judge.
    if (answer.error !== null && !placeOfError(answer)) return answer.error;
    remove(({ on }) => on === trigger);
    add(trigger);
    return null;
}
