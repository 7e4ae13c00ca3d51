import { effect, signal, type Signal } from '@preact/signals';

/** A small choice that this browser remembers, if it can. */
export function preference<Value extends string | number | boolean>(
    name: string,
    usual: Value,
): Signal<Value> {
    const key = `sideport.${name}`;
    const choice = signal(usual);
    try {
        const stored: unknown = JSON.parse(localStorage.getItem(key) ?? 'null');
        if (typeof stored === typeof usual) choice.value = stored as Value;
    } catch {
        // With storage forbidden, the usual choice stands.
    }
    effect(() => {
        const text = JSON.stringify(choice.value);
        try {
            localStorage.setItem(key, text);
        } catch {
            // The choice then lasts until the page is closed.
        }
    });
    return choice;
}
