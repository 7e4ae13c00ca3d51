// One signal's changes. Once a table is built, what drawing asks costs no more than a binary search.

/** Bit N of a value is the level of line N. Bit 16 + N marks it unknown: X if low, Z if high. */
export const UNKNOWN_SHIFT = 16;
const FAN_OUT = 16;

export type Level = '0' | '1' | 'x' | 'z';

export function levelOf(value: number, bit = 0): Level {
    const index = ((value >>> bit) & 1) | (((value >>> (bit + UNKNOWN_SHIFT)) & 1) << 1);
    return '01xz'[index] as Level;
}

export function hasUnknown(value: number): boolean {
    return ((value >>> UNKNOWN_SHIFT) & ~value) !== 0;
}

/** The last of these rising times that is not after `time`; -1 if there is none. */
function search(times: Float64Array, time: number): number {
    let low = 0;
    for (let high = times.length; low < high;) {
        const middle = (low + high) >>> 1;
        if ((times[middle] as number) <= time) low = middle + 1;
        else high = middle;
    }
    return low - 1;
}

type Values = Uint32Array | Float32Array;

/** Each floor holds the best of every FAN_OUT values of the floor below. */
class Pyramid {
    private readonly floors: Values[];

    constructor(
        values: Values,
        private readonly best: (a: number, b: number) => number,
    ) {
        this.floors = [values];
        for (let below = values; below.length > FAN_OUT;) {
            const floor = new Float32Array(Math.ceil(below.length / FAN_OUT));
            below.forEach((value, i) => {
                const at = Math.floor(i / FAN_OUT);
                floor[at] = i % FAN_OUT ? best(floor[at] as number, value) : value;
            });
            this.floors.push((below = floor));
        }
    }

    bestOf(first: number, last: number): number {
        let found = this.floors[0]?.[first] as number;
        let [from, to] = [first, last + 1];
        for (const floor of this.floors) {
            const isTop = floor.length <= FAN_OUT;
            while (from < to && (isTop || from % FAN_OUT))
                found = this.best(found, floor[from++] as number);
            while (from < to && to % FAN_OUT) found = this.best(found, floor[--to] as number);
            if (from >= to) break;
            [from, to] = [from / FAN_OUT, to / FAN_OUT];
        }
        return found;
    }
}

export class Track {
    private lows?: Pyramid;
    private highs?: Pyramid;
    private unknownTimes?: Float64Array;
    private readonly bits: Track[] = [];

    /** Times are in picoseconds. The first change is the starting value. */
    constructor(
        private readonly times: Float64Array,
        private readonly values: Values,
    ) {}

    get length(): number {
        return this.times.length;
    }

    time(index: number): number {
        return this.times[index] ?? Infinity;
    }

    value(index: number): number {
        return this.values[index] as number;
    }

    /** Of the change in force; -1 before the first. */
    indexAt(time: number): number {
        return search(this.times, time);
    }

    /** The nearest change on that side. The starting value is none. */
    edgeBeside(time: number, side: -1 | 1): number | null {
        const index = side > 0 ? Math.max(this.indexAt(time), 0) + 1 : this.indexAt(time - 1);
        return index > 0 && index < this.length ? this.time(index) : null;
    }

    /** The least and the greatest of these values. */
    range(first: number, last: number): [number, number] {
        this.lows ??= new Pyramid(this.values, Math.min);
        this.highs ??= new Pyramid(this.values, Math.max);
        return [this.lows.bestOf(first, last), this.highs.bestOf(first, last)];
    }

    /** The same of the values between these times, and of zero. */
    scale(from: number, to: number): [number, number] {
        const last = this.indexAt(to);
        const [least, most] = last < 0 ? [0, 0] : this.range(Math.max(this.indexAt(from), 0), last);
        return [Math.min(least, 0), Math.max(most, 0)];
    }

    /** Of an analog signal: its greatest jump between these times, if it moves by over `least`. */
    stepBetween(from: number, to: number, least: number): number | null {
        const [first, last] = [Math.max(this.indexAt(from), 0), this.indexAt(to)];
        if (last <= first) return null;
        const [low, high] = this.range(first, last);
        if (high - low <= least) return null;
        const jump = (index: number): number => Math.abs(this.value(index) - this.value(index - 1));
        let best = last;
        for (let index = first + 1; index < last; index++)
            if (jump(index) > jump(best)) best = index;
        return this.time(best);
    }

    /** Whether any of these changes is to X. */
    visitsUnknown(first: number, last: number): boolean {
        this.unknownTimes ??= this.times.filter((_, i) => hasUnknown(this.value(i)));
        const latest = this.unknownTimes[search(this.unknownTimes, this.time(last))];
        return latest !== undefined && latest >= this.time(first);
    }

    /** One line of a bus. */
    bit(bit: number): Track {
        if (this.bits[bit]) return this.bits[bit];
        const times = new Float64Array(this.length);
        const values = new Uint32Array(this.length);
        let count = 0;
        for (let i = 0; i < this.length; i++) {
            const value = (this.value(i) >>> bit) & (1 | (1 << UNKNOWN_SHIFT));
            if (count > 0 && value === values[count - 1]) continue;
            times[count] = this.time(i);
            values[count++] = value;
        }
        return (this.bits[bit] = new Track(times.slice(0, count), values.slice(0, count)));
    }
}
