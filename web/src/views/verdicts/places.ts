// How the places of a map are named and grouped for the eye.
import type { Place } from './answers';

export const SIDE = 16;
/** Of the letters of a device's name, to a square. */
const LETTERS_THAT_FIT = 3;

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

/** By place: the names to write across the map, once for each block that has room for them. */
export function deviceLabels(places: readonly Place[]): Map<number, string> {
    const names = places.map(deviceNames);
    const labels = new Map<number, string>();
    let labelled = '';
    names.forEach((name, index) => {
        if (name !== labelled) labelled = '';
        const end = index + Math.ceil(name.length / LETTERS_THAT_FIT);
        const isFree = (place: Place, i: number): boolean =>
            !place.letters && names[index + i] === name;
        const fitsRow = (index % SIDE) + end - index <= SIDE;
        if (name && !labelled && fitsRow && places.slice(index, end).every(isFree))
            labels.set(index, (labelled = name));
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
