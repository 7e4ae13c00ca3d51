// The JSON of `diagnose --interactive`, as docs/diagnose.md gives it.
import type { PartLooks, Saying } from '../../ui/Sayings';

export interface Test {
    kind: string;
    name: string;
    text: string;
    by_cartridge: boolean;
    needs_power: boolean;
    /** A null answer stands for the faults that might give any. */
    answers: { answer: string | null; count: number }[];
    choices: string[];
    places: string[];
    steps: { text: string; lines: string[] }[];
}

export interface Suspect {
    text: string;
    /** Null if only one revision was searched. */
    revisions: string | null;
    group: number;
    places: string[];
}

export interface SuspectList {
    standing: 'likely' | 'unsure' | 'needless';
    text: string;
    count: number;
    listed: boolean;
    rows: Suspect[];
}

export interface Candidate {
    revision: string | null;
    edits: string[];
    group: number;
}

export interface Diagnosis {
    verdict: Saying;
    advice: Saying[];
    remarks: string[];
    notes: string[];
    findings: { severity: string; message: string }[];
    suspects: SuspectList[];
    candidates: Candidate[];
    unnoticed: Candidate[];
    parts: PartLooks[];
    symptoms: { name: string; note: string | null }[];
    next: Test | null;
    needs_double: boolean;
    progress: string | null;
    command: string;
    assumptions: string[];
}
