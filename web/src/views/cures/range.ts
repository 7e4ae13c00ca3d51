// The JSON of `range`, as docs/range.md gives it.
import type { Saying } from '../../ui/Sayings';

/** Null where no limit was found. */
export interface Stretch {
    min: number | null;
    max: number | null;
}

export interface Stop {
    message: string;
    edits: string[];
}

export interface Warning extends Stop {
    kind: string;
    below: number | null;
    above: number | null;
    accepted: string | null;
}

export interface Range extends Stretch {
    name: string;
    edit: string;
    part: string;
    doubt: string | null;
    unit: string;
    present: number | null;
    passes: boolean;
    standard: Stretch & { advised: number | null };
    lower: Stop | null;
    upper: Stop | null;
    failures: Stop[];
    findings: Warning[];
    left_out: Record<string, string>;
    tolerances: { name: string; low: string; high: string; assumed: boolean }[];
    searched: { from: number; to: number; text: string };
    also: Stretch[];
    verdict: Saying;
    advice: Saying[];
    assumptions: string[];
}

const PREFIXES = ['p', 'n', 'u', 'm', '', 'k', 'M', 'G'];
const NO_PREFIX = PREFIXES.indexOf('');

/** "1.2 kohm". A bare number below 1 gets no prefix, as "500 m" would read as a length. */
export function spellValue(value: number, unit: string): string {
    const rounded = Number(value.toPrecision(3));
    const power = Math.floor(Number(rounded.toExponential().split('e')[1]) / 3);
    const prefix = PREFIXES[power + NO_PREFIX];
    if (prefix === undefined || (!unit && power < 0)) return `${rounded} ${unit}`.trim();
    return `${Number((rounded / 1000 ** power).toPrecision(3))} ${prefix}${unit}`.trim();
}
