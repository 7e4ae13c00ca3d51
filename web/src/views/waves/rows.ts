// Which lanes are shown, in what order, and how tall.
import { batch, computed, effect, signal } from '@preact/signals';
import { lit, probes } from '../../state/focus';
import { work } from '../../state/work';
import type { Lane, Recording } from './recording';
import { openingCursor, take } from './view';

export interface Row {
    /** Unlike the lane's name, which a net may share with a line of a bus. */
    key: string;
    lane: Lane;
    /** The bus that it is a line of. */
    parent?: Lane;
    top: number;
    height: number;
}

export const MOST_LANES = 64;
const MOST_LIT = 12;
const LEAST_HEIGHT = 14;
const EASY_HEIGHT = 17;
const MOST_HEIGHT = 32;
const ANALOG_WEIGHT = 3;
const MOST_ANALOG_HEIGHT = 260;

/** The height that the rows have to share. */
export const room = signal(0);
export const expanded = signal<readonly string[]>([]);
const added = signal<readonly string[]>([]);
/** Those that the user asked about. Unlike the added ones, they go with the run. */
const held = signal<readonly string[]>([]);
const hidden = signal<readonly string[]>([]);
const order = signal<readonly string[]>([]);
const chosenKey = signal<string | null>(null);

function without(names: readonly string[], unwanted: readonly string[]): string[] {
    return names.filter((name) => !unwanted.includes(name));
}

/** Those of a pin or a net: its level, and on an analog net its voltage. */
export function lanesOf(recording: Recording, name: string): string[] {
    const net = recording.netOf.get(name);
    const own = recording.lanes.get(name);
    // A board may give a net the name of one of the computer's lanes.
    const isOfComputer = own?.scope === 'cpu' || own?.scope === 'bus';
    return [own && !(isOfComputer && net) ? name : net?.level, net?.volts].filter(
        (lane) => typeof lane === 'string',
    );
}

function lanesOfAll(names: readonly string[]): string[] {
    const recording = take.value?.recording;
    return recording ? names.flatMap((name) => lanesOf(recording, name)) : [];
}

export const litLanes = computed(() => lanesOfAll(lit.value).slice(0, MOST_LIT));
const wanted = computed(() => [...lanesOfAll(probes.value), ...litLanes.value]);

function weigh(lanes: readonly { lane: Lane }[]): number {
    return lanes.reduce((sum, { lane }) => sum + (lane.kind === 'real' ? ANALOG_WEIGHT : 1), 0);
}

function withLines(lane: Lane): Omit<Row, 'top' | 'height'>[] {
    const lines = (expanded.value.includes(lane.name) ? (lane.lines ?? []) : []).map(
        (name, bit) => ({
            key: `${lane.name}\n${name}`,
            lane: {
                ...lane,
                name,
                kind: 'bit' as const,
                lines: undefined,
                points: lane.points.slice(bit, bit + 1),
                track: lane.track.bit(bit),
            },
            parent: lane,
        }),
    );
    return [{ key: lane.name, lane }, ...lines.reverse()];
}

function arrange({ lanes }: Recording, withSpares: boolean): ReturnType<typeof withLines> {
    const suggested = [...lanes.values()]
        .filter(({ rank }) => rank === 'main' || (withSpares && rank === 'spare'))
        .map(({ name }) => name);
    const names = without(
        [...new Set([...suggested, ...added.value, ...held.value, ...wanted.value])],
        hidden.value,
    );
    // Lanes that the user has ordered trade places among themselves, and the rest keep theirs.
    const ordered = order.value.filter((name) => names.includes(name));
    const places = new Set(ordered);
    return names
        .map((name) => (places.has(name) ? (ordered.shift() as string) : name))
        .flatMap((name) => lanes.get(name) ?? [])
        .slice(0, MOST_LANES)
        .flatMap(withLines);
}

export const rows = computed((): Row[] => {
    const recording = take.value?.recording;
    if (!recording) return [];
    const all = arrange(recording, true);
    const shown = weigh(all) * EASY_HEIGHT <= room.value ? all : arrange(recording, false);
    const fitting = Math.floor(room.value / weigh(shown));
    const unit = Math.min(Math.max(fitting, LEAST_HEIGHT), MOST_HEIGHT);
    // Height tells nothing about a level, so analog lanes take what is left over.
    const analogs = shown.filter(({ lane }) => lane.kind === 'real').length;
    const spare = Math.max(Math.floor((room.value - unit * weigh(shown)) / (analogs || 1)), 0);
    let bottom = 0;
    return shown.map((row) => {
        const height =
            row.lane.kind === 'real'
                ? Math.min(unit * ANALOG_WEIGHT + spare, MOST_ANALOG_HEIGHT)
                : unit;
        return { ...row, height, top: (bottom += height) - height };
    });
});

/** Until the user chooses: what is at fault at the telling moment, or else changed last. */
export const selected = computed((): Row | undefined => {
    const lastEdge = ({ lane }: Row): number =>
        lane.kind === 'bit' && lane.scope !== 'cpu'
            ? (lane.track.edgeBeside(openingCursor.value + 1, -1) ?? -1)
            : -2;
    const faulty = take.value?.marks.find(({ time }) => time === openingCursor.value)?.pins ?? [];
    return (
        rows.value.find(({ key }) => key === chosenKey.value) ??
        rows.value.find(({ key }) => faulty.includes(key)) ??
        [...rows.value].sort((a, b) => lastEdge(b) - lastEdge(a))[0]
    );
});

export function select(key: string | undefined): void {
    if (key !== undefined) chosenKey.value = key;
}

export function addLanes(names: readonly string[], list = added): void {
    batch(() => {
        hidden.value = without(hidden.value, names);
        list.value = [...list.value, ...without(names, list.value)];
        select(names[0]);
    });
}

export function holdLanes(names: readonly string[]): void {
    addLanes(names, held);
}

export function removeLane(row: Row): void {
    const { name } = row.lane;
    const index = rows.value.indexOf(row);
    batch(() => {
        probes.value = probes.value.filter((probe) => lanesOfAll([probe])[0] !== name);
        added.value = without(added.value, [name]);
        hidden.value = [...hidden.value, name];
        select((rows.value[index] ?? rows.value.at(-1))?.key);
    });
}

/** Puts a lane where `target` now is. */
export function moveLane(name: string, target: Row | undefined): void {
    const names = rows.value.filter(({ parent }) => !parent).map(({ key }) => key);
    const index = names.indexOf((target?.parent ?? target?.lane)?.name ?? name);
    const others = without(names, [name]);
    order.value = [...others.slice(0, index), name, ...others.slice(index)];
}

export function toggleLines({ name, kind }: Lane): void {
    const others = without(expanded.value, [name]);
    if (kind === 'word')
        expanded.value = others.length < expanded.value.length ? others : [...others, name];
}

export function resetLanes(): void {
    batch(() => {
        added.value = held.value = hidden.value = order.value = expanded.value = [];
        chosenKey.value = null;
    });
}

computed(() => work.value.board).subscribe(resetLanes);
computed(() => take.value?.subject).subscribe(() => {
    chosenKey.value = null;
    held.value = [];
});

// What is newly probed or lit comes into view, even if it was once removed.
let wantedBefore: readonly string[] = [];
effect(() => {
    const fresh = without(wanted.value, wantedBefore);
    wantedBefore = wanted.value;
    if (fresh.length === 0) return;
    hidden.value = without(hidden.peek(), fresh);
    select(fresh.at(-1));
});
