// State that survives a reload.
import { signal, type Signal } from '@preact/signals';

/**
 * A signal that is stored with the user's work, and is back before the first view is drawn. Call
 * this at a module's top level. The value is plain JSON data; one that `isValid` refuses is not used.
 */
export function kept<Value>(
    name: string,
    usual: Value,
    isValid: (stored: unknown) => boolean,
): Signal<Value> {
    const state = signal(usual);
    keptStates.set(name, { state, isValid });
    return state;
}

export const keptStates = new Map<
    string,
    { state: Signal<unknown>; isValid: (stored: unknown) => boolean }
>();
