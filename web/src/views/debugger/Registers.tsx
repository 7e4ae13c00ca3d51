import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { moment } from '../../state/session/session';
import { hex } from './hex';
import { changeSession, usePrevious } from './inspection';
import { paused } from './source/running';

type Values = Record<string, number>;

/** By the name that --reg takes, and the keys in JSON, high byte first. */
const REGISTERS: [name: string, digits: 2 | 4, ...keys: string[]][] = [
    ['A', 2, 'a'],
    ['PC', 4, 'pc'],
    ['BC', 4, 'b', 'c'],
    ['SP', 4, 'sp'],
    ['DE', 4, 'd', 'e'],
    ['IX', 4, 'ix'],
    ['HL', 4, 'h', 'l'],
    ['IY', 4, 'iy'],
];

const RARER_REGISTERS: typeof REGISTERS = [
    ["AF'", 4, 'af_alt'],
    ["BC'", 4, 'bc_alt'],
    ["DE'", 4, 'de_alt'],
    ["HL'", 4, 'hl_alt'],
    ['I', 2, 'i'],
    ['R', 2, 'r'],
];

const FLAGS: [letter: string, meaning: string, mask: number][] = [
    ['S', 'Sign', 0x80],
    ['Z', 'Zero', 0x40],
    ['H', 'Half carry', 0x10],
    ['P', 'Parity or overflow', 0x04],
    ['N', 'Subtract', 0x02],
    ['C', 'Carry', 0x01],
];

interface RegisterProps {
    name: string;
    value: string;
    was: string;
    readOnly: boolean;
}

function Register({ name, value, was, readOnly }: RegisterProps): JSX.Element {
    const [typed, setTyped] = useState<string | null>(null);
    const hasChanged = was !== '' && was !== value;
    const commit = (): void => {
        if (typed !== null)
            void changeSession('set_registers', `${name}=${typed}`).then(() => setTyped(null));
    };
    return (
        <label>
            <span>{name}</span>
            <input
                class={hasChanged ? 'debugger-changed' : undefined}
                title={hasChanged ? `Was ${was}` : undefined}
                value={typed ?? value}
                placeholder="--"
                readOnly={readOnly}
                spellcheck={false}
                onFocus={(event) => event.currentTarget.select()}
                onInput={(event) => setTyped(event.currentTarget.value)}
                onBlur={commit}
                onKeyDown={({ key }) => {
                    if (key === 'Enter') commit();
                    if (key === 'Escape') setTyped(null);
                }}
            />
        </label>
    );
}

export function Registers(): JSX.Element {
    const now = moment.value?.state.registers ?? null;
    const before = usePrevious(now, paused.value?.ns);
    const readOnly = !paused.value;
    const register = ([name, digits, ...keys]: (typeof REGISTERS)[number]): JSX.Element => {
        const read = (values: Values | null): string =>
            values ? keys.map((key) => hex(values[key] ?? 0, keys[1] ? 2 : digits)).join('') : '';
        return <Register key={name} {...{ name, readOnly }} value={read(now)} was={read(before)} />;
    };
    const flags = now?.f ?? 0;
    return (
        <div class="debugger-registers" role="group" aria-label="Registers">
            {REGISTERS.map(register)}
            <div class="debugger-flags">
                {FLAGS.map(([letter, meaning, mask]) => (
                    <button
                        key={letter}
                        type="button"
                        class={
                            ((before?.f ?? flags) ^ flags) & mask ? 'debugger-changed' : undefined
                        }
                        title={meaning}
                        aria-label={`${letter}: ${meaning}`}
                        aria-pressed={(flags & mask) !== 0}
                        disabled={readOnly}
                        onClick={() =>
                            void changeSession('set_registers', `F=${hex(flags ^ mask, 2)}`)
                        }
                    >
                        {letter}
                        <span>{now ? Number((flags & mask) !== 0) : '-'}</span>
                    </button>
                ))}
            </div>
            {RARER_REGISTERS.map(register)}
            {now && (
                <p class="faint">
                    IM {now.im}, interrupts {now.iff1 ? 'on' : 'off'}
                </p>
            )}
        </div>
    );
}
