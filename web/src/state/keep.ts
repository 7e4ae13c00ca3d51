// State that survives a reload. storage/ does the storing.
import { signal, type Signal } from '@preact/signals';

type Check = (stored: unknown) => boolean;

export const keptStates = new Map<string, { state: Signal<unknown>; isValid: Check }>();

/**
 * A signal that is stored with the user's work, and is back before the first view is drawn. Call
 * this at a module's top level. The value is plain JSON data; one that `isValid` refuses is not used.
 */
export function kept<Value>(name: string, usual: Value, isValid: Check): Signal<Value> {
    const state = signal(usual);
    keptStates.set(name, { state, isValid });
    return state;
}

export function isTexts(stored: unknown): stored is string[] {
    return Array.isArray(stored) && stored.every((item) => typeof item === 'string');
}
