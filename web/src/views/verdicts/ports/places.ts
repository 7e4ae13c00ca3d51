// How the places of a map are named and grouped for the eye.
import type { Place } from '../answers';

export const SIDE = 16;
/** In squares. */
const SHORTEST_LABEL = 4;

export const STATE_WORDS: Record<Place['state'], string> = {
    conflict: 'conflict',
    answers: 'the card answers',
    may: 'the card may answer',
    not_judged: 'not judged',
    silent: 'no answer from the card',
};

export function hex(byte: number): string {
    return byte.toString(16).toUpperCase().padStart(2, '0');
}

export function deviceNames({ devices }: Place): string {
    return [...new Set(devices.map(({ name }) => name))].join(', ');
}

export interface Label {
    text: string;
    squares: number;
}

/** By place: what to write across the map, once for each block of the same devices that has room. */
export function deviceLabels(places: readonly Place[]): Map<number, Label> {
    const names = places.map(deviceNames);
    const labels = new Map<number, Label>();
    let isDone = false;
    places.forEach(({ devices }, first) => {
        if (names[first] !== names[first - 1]) isDone = devices.length === 0;
        if (isDone) return;
        const rest = places.slice(first, first - (first % SIDE) + SIDE);
        const end = rest.findIndex(
            ({ letters }, i) => letters || names[first + i] !== names[first],
        );
        const squares = end < 0 ? rest.length : end;
        const text = [...new Set(devices.map(({ meaning }) => meaning))].join('; ');
        isDone = squares >= SHORTEST_LABEL;
        if (isDone) labels.set(first, { text, squares });
    });
    return labels;
}

/** Each device with its runs of places, such as "A0-BF". */
export function deviceRanges(places: readonly Place[], arePages: boolean): Map<string, string[]> {
    const has = (index: number, wanted: string): boolean =>
        places[index]?.devices.some(({ name }) => name === wanted) ?? false;
    const ranges = new Map<string, string[]>();
    places.forEach(({ devices }, first) => {
        for (const name of new Set(devices.map((device) => device.name))) {
            if (has(first - 1, name)) continue;
            let last = first;
            while (has(last + 1, name)) last++;
            const ports = last > first ? `${hex(first)}-${hex(last)}` : hex(first);
            const range = arePages ? `${hex(first)}00-${hex(last)}FF` : ports;
            ranges.set(name, [...(ranges.get(name) ?? []), range]);
        }
    });
    return ranges;
}
