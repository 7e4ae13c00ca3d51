// What the keys of the user's own keyboard do while the screen has the focus.
import { computed, signal } from '@preact/signals';
import type { HTMLAttributes } from 'preact';
import { filesOfKind } from '../../../state/kinds';
import { moment } from '../../../state/session/connection';
import { hold, pressKey, release, releaseAll, typeText } from '../../../state/session/input';
import type { Pad } from '../../../state/session/input';
import { loaded } from '../../../state/session/session';
import type { Software } from '../../../state/session/software';

export type Device = 'keyboard' | 'controllers';

export const hasKeyboard = computed(() => moment.value?.state.has.keyboard ?? false);
export const hasControllers = computed(() => moment.value?.state.has.controllers ?? false);

/** It holds for as long as that software runs. */
export const chosen = signal<{ device: Device; for: Software | null } | null>(null);

export const device = computed((): Device | null => {
    if (!hasKeyboard.value) return hasControllers.value ? 'controllers' : null;
    if (!hasControllers.value) return 'keyboard';
    if (chosen.value?.for === loaded.value) return chosen.value.device;
    const isCartridge = filesOfKind('cartridge').some(({ path }) => path === loaded.value?.program);
    return isCartridge ? 'controllers' : 'keyboard';
});

/** The ADAM's name for each key that prints nothing. Tab is left alone, as the way out. */
export const ADAM_KEYS: Partial<Record<string, string>> = {
    F1: 'I',
    F2: 'II',
    F3: 'III',
    F4: 'IV',
    F5: 'V',
    F6: 'VI',
    F7: 'WILDCARD',
    F8: 'UNDO',
    F9: 'PRINT',
    Escape: 'ESC',
    Enter: 'RETURN',
    Backspace: 'BACKSPACE',
    Insert: 'INSERT',
    Delete: 'DELETE',
    Home: 'HOME',
    End: 'CLEAR',
    PageUp: 'MOVE',
    PageDown: 'STORE',
    ArrowUp: 'UP',
    ArrowDown: 'DOWN',
    ArrowLeft: 'LEFT',
    ArrowRight: 'RIGHT',
};

/** By their place, whatever the keyboard's language. */
const PAD_KEYS: Partial<Record<string, [Pad, string]>> = {
    ArrowUp: [1, 'up'],
    ArrowDown: [1, 'down'],
    ArrowLeft: [1, 'left'],
    ArrowRight: [1, 'right'],
    Space: [1, 'fire'],
    Enter: [1, 'fire2'],
    KeyW: [2, 'up'],
    KeyS: [2, 'down'],
    KeyA: [2, 'left'],
    KeyD: [2, 'right'],
    KeyQ: [2, 'fire'],
    KeyE: [2, 'fire2'],
};

/** Held on the screen's keyboard, for the next key. */
export const modifier = signal<'SHIFT' | 'CTRL' | null>(null);

export function pressNamed(name: string, held = modifier.value): void {
    modifier.value = null;
    pressKey(held ? `{${held}+${name}}` : `{${name}}`);
}

/** A held key must not run far ahead of slow software. */
const REPEAT_EVERY_MS = 100;
let lastKeyAt = 0;

/** Each of these gives whether the computer took the key. */
function onKeyboard(event: KeyboardEvent): boolean {
    const { key, shiftKey, timeStamp } = event;
    const isAltGr = event.getModifierState('AltGraph');
    const control = event.ctrlKey && !isAltGr;
    const isPaste = (control && key.toLowerCase() === 'v') || (shiftKey && key === 'Insert');
    const name = ADAM_KEYS[key];
    const isCharacter = (control ? /^[@-_a-z]$/ : /^.$/u).test(key);
    if (isPaste || (event.altKey && control) || (event.altKey && name) || !(name ?? isCharacter))
        return false;
    if (event.repeat && timeStamp - lastKeyAt < REPEAT_EVERY_MS) return true;
    lastKeyAt = timeStamp;
    const held = control ? 'CTRL' : shiftKey && name ? 'SHIFT' : modifier.value;
    if (name ?? held === 'CTRL') {
        pressNamed(name ?? key, held);
    } else {
        modifier.value = null;
        pressKey(key === '{' ? '{{' : held ? key.toUpperCase() : key);
    }
    return true;
}

function onControllers({ key, code, ctrlKey, altKey }: KeyboardEvent): boolean {
    const [pad, button] = PAD_KEYS[code] ?? (/^[0-9*#]$/.test(key) ? [1, key] : []);
    if (!pad || !button || ctrlKey || altKey) return false;
    hold(code, { pad, button });
    return true;
}

export const screenHandlers: HTMLAttributes<HTMLDivElement> = {
    onKeyDown(event) {
        const take = device.value === 'keyboard' ? onKeyboard : onControllers;
        if (!device.value || event.metaKey || !take(event)) return;
        event.preventDefault();
        event.stopPropagation();
    },
    onKeyUp: (event) => release(event.code),
    onBlur: releaseAll,
};

// Browsers differ in which element hears of a paste, where nothing can be edited.
document.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain');
    if (text && hasKeyboard.value && document.activeElement?.matches('.computer-screen'))
        void typeText(text);
});
