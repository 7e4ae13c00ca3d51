// The moments that a run's JSON tells of.
import { SEVERITY_TONES, type Tone } from '../../ui/Notice';
import { PS_PER_NS } from './format';
import type { Recording } from './recording';

export interface RunJson {
    board?: string;
    revision?: string | null;
    edits?: string[];
    findings?: {
        kind: string;
        severity: 'error' | 'warning' | 'note';
        pins: string[];
        ns: number;
        count: number;
        message: string;
    }[];
    differences?: { ns: number; signal: string; captured: string; simulated: string }[];
    phone?: { digits: string; events: { kind: string; ns: number; digit?: string }[] } | null;
    /** Of `wave`: false if a loop was cut short. */
    finished?: boolean;
    /** These three are of `dial`. */
    passed?: boolean;
    not_judged?: boolean;
    problem?: string | null;
    assumptions?: string[];
}

export interface Mark {
    /** Null for what holds from the start. */
    time: number | null;
    tone: Tone;
    label: string;
    text: string;
    pins: readonly string[];
}

export function marksOf(json: RunJson, { zero }: Recording): Mark[] {
    const at = (ns: number): number => Math.round(ns * PS_PER_NS) + zero;
    const findings = (json.findings ?? []).map(
        ({ kind, severity, pins, ns, count, message }): Mark => ({
            time: at(ns) > 0 ? at(ns) : null,
            tone: SEVERITY_TONES[severity],
            label: kind.replaceAll('_', ' '),
            text: count > 1 ? `${message}. This is the first of ${count} times.` : `${message}.`,
            pins,
        }),
    );
    const differences = (json.differences ?? []).map(
        ({ ns, signal, captured, simulated }): Mark => ({
            time: at(ns),
            tone: 'bad',
            label: signal,
            text: `${signal} was captured as ${captured}, where the netlist gives ${simulated}.`,
            pins: [signal],
        }),
    );
    const calls = (json.phone?.events ?? []).map(({ kind, ns, digit }): Mark => {
        const label = digit ?? kind;
        return {
            time: at(ns),
            tone: 'plain',
            label,
            text: `The exchange heard: ${label}.`,
            pins: [],
        };
    });
    return [...findings, ...differences, ...calls];
}
