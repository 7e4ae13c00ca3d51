// Times and values, as they are printed.
import type { Lane, Recording } from './recording';
import { levelOf } from './track';

export const PS_PER_NS = 1000;

const TIME_UNITS = [
    { name: 's', ps: 1e12, from: 1e12 },
    { name: 'ms', ps: 1e9, from: 1e9 },
    { name: 'µs', ps: 1e6, from: 1e7 },
];
const NANOSECONDS = { name: 'ns', ps: PS_PER_NS };
const PREFIXES = ['n', 'µ', 'm', '', 'k', 'M', 'G'];
const PLAIN_PREFIX = 3;

/** To the nearest `grain`, in the unit that suits `size`. */
export function formatTime(ps: number, grain = 1, size = Math.abs(ps)): string {
    const unit = TIME_UNITS.find(({ from }) => size >= from) ?? NANOSECONDS;
    const decimals = Math.max(Math.ceil(Math.log10(unit.ps / Math.max(grain, 1)) - 1e-9), 0);
    const digits = (ps / unit.ps).toFixed(decimals);
    return `${digits.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1').replace(/^-0$/, '0')} ${unit.name}`;
}

/** As an option takes it. */
export function typedTime(ps: number): string {
    return `${Math.round(ps) / PS_PER_NS}ns`;
}

export function formatQuantity(value: number, unit: string, figures = 3): string {
    const rounded = Number(value.toPrecision(figures));
    const thousands = rounded === 0 ? 0 : Math.floor(Math.log10(Math.abs(rounded)) / 3);
    const step = Math.min(Math.max(thousands, -PLAIN_PREFIX), PLAIN_PREFIX);
    const scaled = Number((rounded / 1000 ** step).toPrecision(figures));
    return `${scaled} ${PREFIXES[step + PLAIN_PREFIX]}${unit}`;
}

/**
 * Hexadecimal: a digit is Z if all its lines float, X if any is unknown, and ? if some float. A
 * byte that is only partly known is in binary.
 */
function formatWord(value: number, width: number): string {
    const bits = Array.from({ length: width }, (_, bit) => levelOf(value, width - 1 - bit)).join(
        '',
    );
    if (width <= 8 && /[01]/.test(bits) && /[xz]/.test(bits)) return bits;
    return bits.replace(/.{4}/g, (digit) => {
        if (digit.includes('x')) return 'X';
        if (digit.includes('z')) return digit === 'zzzz' ? 'Z' : '?';
        return parseInt(digit, 2).toString(16).toUpperCase();
    });
}

export function formatValue(recording: Recording, lane: Lane, value: number): string {
    if (lane.kind === 'bit') return levelOf(value).toUpperCase();
    if (lane.kind === 'word') return formatWord(value, lane.lines?.length ?? 0);
    if (lane.kind === 'real') return formatQuantity(value, lane.unit);
    return recording.texts[value] ?? '';
}
