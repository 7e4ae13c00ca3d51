import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp } from 'lucide-preact';
import type { ComponentChildren, JSX, TargetedSubmitEvent } from 'preact';
import { typeText } from '../../../state/session/input';
import { keepFocus } from './Controllers';
import { ADAM_KEYS, modifier, pressNamed } from './keys';

const SMART_KEYS = ['I', 'II', 'III', 'IV', 'V', 'VI'];

/** Each is its name in a script, and what its cap says. */
const COMMAND_KEYS = Object.entries({
    ESC: 'Escape/WP',
    WILDCARD: 'Wild card',
    UNDO: 'Undo',
    MOVE: 'Move/Copy',
    STORE: 'Store/Get',
    CLEAR: 'Clear',
    INSERT: 'Insert',
    PRINT: 'Print',
    DELETE: 'Delete',
});
const TYPING_KEYS = Object.entries({
    TAB: 'Tab',
    BACKSPACE: 'Backspace',
    RETURN: 'Return',
    HOME: 'Home',
});
const ARROWS = Object.entries({ LEFT: ArrowLeft, UP: ArrowUp, DOWN: ArrowDown, RIGHT: ArrowRight });

function Key(props: { name: string; label?: string; children: ComponentChildren }): JSX.Element {
    const own = Object.keys(ADAM_KEYS).find((key) => ADAM_KEYS[key] === props.name);
    return (
        <button
            type="button"
            class="computer-key"
            aria-label={props.label}
            title={own && `On your keyboard: ${own}`}
            onClick={() => pressNamed(props.name)}
        >
            {props.children}
        </button>
    );
}

function Modifier({ name, cap }: { name: 'SHIFT' | 'CTRL'; cap: string }): JSX.Element {
    const isHeld = modifier.value === name;
    return (
        <button
            type="button"
            class="computer-key"
            aria-pressed={isHeld}
            title="Held for the next key"
            onClick={() => (modifier.value = isHeld ? null : name)}
        >
            {cap}
        </button>
    );
}

function typeLine(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const field = event.currentTarget.querySelector('input');
    if (!field) return;
    const line = field.value;
    field.value = '';
    // A line that is refused comes back, to be mended.
    void typeText(`${line}\n`).then((isTaken) => isTaken || (field.value ||= line));
}

export function Keyboard(): JSX.Element {
    const key = ([name, cap]: [string, string]): JSX.Element => (
        <Key key={name} name={name}>
            {cap}
        </Key>
    );
    return (
        <div class="computer-keyboard" role="group" aria-label="Keyboard">
            <div class="computer-smart-keys" onMouseDown={keepFocus}>
                {SMART_KEYS.map((name, i) => (
                    <Key key={name} name={name} label={`SmartKey ${name}`}>
                        {name} <small>F{i + 1}</small>
                    </Key>
                ))}
            </div>
            <div onMouseDown={keepFocus}>{COMMAND_KEYS.map(key)}</div>
            <div onMouseDown={keepFocus}>
                <Modifier name="SHIFT" cap="Shift" />
                <Modifier name="CTRL" cap="Control" />
                {TYPING_KEYS.map(key)}
                {ARROWS.map(([name, Icon]) => (
                    <Key key={name} name={name} label={`Cursor ${name.toLowerCase()}`}>
                        <Icon size={14} />
                    </Key>
                ))}
            </div>
            <form onSubmit={typeLine}>
                <input
                    class="grow"
                    aria-label="A line to type"
                    placeholder="Or write a line here, and press Enter to have it typed"
                    autocapitalize="off"
                    spellcheck={false}
                />
            </form>
        </div>
    );
}
