// What the user is looking at. Here the views speak to each other, without knowing each other.
import { batch, signal } from '@preact/signals';
import type { Question } from '../engine/protocol';
import { isTexts, kept } from './keep';

export type ViewName = 'card' | 'compare' | 'computer' | 'diagnose' | 'commands' | 'files';

export const view = signal<ViewName>('card');

/** The pins, nets and parts that the schematic lights. */
export const lit = signal<readonly string[]>([]);

/** The pins and nets that the user has added to the waveform. */
export const probes = kept<readonly string[]>('probes', [], isTexts);

/** A run whose waveform shows why a verdict was given. */
export interface Scene {
    title: string;
    /** A whole `wave`, `run`, `dial` or `replay`, with its own board and edits, from the library. */
    question: Question;
    /** The moment to look at, from the first fetch. Without it, the last instruction of a `wave`. */
    atNs?: number | null;
}

/** Null for the instructions that the user has typed above the waveform. */
export const scene = signal<Scene | null>(null);

export interface Reading {
    level: '0' | '1' | 'x' | 'z' | null;
    /** Only for an analog net, and as it is to be printed: "0.74 V". */
    volts: string | null;
}

/** Each net at the waveform's cursor, by the schematic's `data-net`. Empty while none is known. */
export const readings = signal<ReadonlyMap<string, Reading>>(new Map());

export function toggleProbe(name: string): void {
    const others = probes.value.filter((probe) => probe !== name);
    probes.value = others.length < probes.value.length ? others : [...others, name];
}

/** What a click on a verdict does. */
export function showEvidence(pins: readonly string[], evidence: Scene | null): void {
    batch(() => {
        lit.value = pins;
        scene.value = evidence;
        view.value = 'card';
    });
}
