// The file of --recording, as docs/waveforms.md describes it. Times are in picoseconds.
import type { Reading } from '../../state/focus';
import { levelOf, Track } from './track';

export interface Span {
    from: number;
    to: number;
}

export interface Lane {
    name: string;
    scope: string;
    kind: 'instruction' | 'cycle' | 't-state' | 'bit' | 'word' | 'real';
    unit: string;
    rank: 'main' | 'spare' | null;
    /** Of a word: the name of each bit. */
    lines?: readonly string[];
    /** What --why takes: one for each bit, or null for a line that the connector lacks. */
    points: readonly (string | null)[];
    track: Track;
}

export interface Net {
    name: string;
    pins: string[];
    /** The names of its lanes, where it was recorded. */
    level: string | null;
    volts: string | null;
}

interface Index extends Span {
    title: string | null;
    zero: number;
    view: Span;
    cursor: number;
    gaps: Span[];
    full: boolean;
    nets: Net[];
    texts: string[];
}

interface FileIndex extends Index {
    tracks: { offset: number; count: number }[];
    lanes: (Omit<Lane, 'track'> & { track: number })[];
}

export interface Recording extends Index {
    lanes: ReadonlyMap<string, Lane>;
    /** By a net's name, or by that of any of its pins. */
    netOf: ReadonlyMap<string, Net>;
}

const NEWLINE = 10;

export function parseRecording(file: Uint8Array): Recording {
    const indexAt = file.indexOf(NEWLINE) + 1;
    const tracksAt = file.indexOf(NEWLINE, indexAt) + 1;
    const index = JSON.parse(
        new TextDecoder().decode(file.subarray(indexAt, tracksAt)),
    ) as FileIndex;
    const tracks: Track[] = [];
    const mapTrack = ({ track, kind }: FileIndex['lanes'][number]): Track => {
        const { offset, count } = index.tracks[track] ?? { offset: 0, count: 0 };
        const buffer = file.buffer as ArrayBuffer;
        const times = new Float64Array(buffer, file.byteOffset + tracksAt + offset, count);
        const Values = kind === 'real' ? Float32Array : Uint32Array;
        return new Track(times, new Values(buffer, times.byteOffset + times.byteLength, count));
    };
    const lanes = index.lanes.map((lane): [string, Lane] => [
        lane.name,
        { ...lane, track: (tracks[lane.track] ??= mapTrack(lane)) },
    ]);
    const nets = index.nets.flatMap((net) =>
        [...net.pins, net.name].map((name): [string, Net] => [name, net]),
    );
    return { ...index, lanes: new Map(lanes), netOf: new Map(nets) };
}

/** The net of a pin's lane, if the board names that. */
export function namedNetOf({ netOf }: Recording, pin: string): string | undefined {
    const net = netOf.get(pin);
    return net?.pins.includes(pin) && !net.pins.includes(net.name) ? net.name : undefined;
}

export function isRecorded({ gaps }: Recording, time: number): boolean {
    return !gaps.some((gap) => gap.from <= time && time <= gap.to - 1);
}

export function valueAt({ track }: Lane, time: number): number | null {
    const index = track.indexAt(time);
    return index < 0 ? null : track.value(index);
}

export function readingsAt(recording: Recording, time: number): Map<string, Reading> {
    const readings = new Map<string, Reading>();
    const read = (name: string | null): number | null => {
        const lane = name === null ? undefined : recording.lanes.get(name);
        return lane ? valueAt(lane, time) : null;
    };
    for (const net of isRecorded(recording, time) ? recording.nets : []) {
        const [bits, volts] = [read(net.level), read(net.volts)];
        const level = bits === null ? null : levelOf(bits);
        // The solver takes an unknown level to be low, so those volts would be a guess.
        const isKnown = volts !== null && level !== 'x';
        if (level === null && !isKnown) continue;
        const text = isKnown ? `${(Math.round(volts * 100) / 100 + 0).toFixed(2)} V` : null;
        readings.set(net.name, { level, volts: text });
    }
    return readings;
}
