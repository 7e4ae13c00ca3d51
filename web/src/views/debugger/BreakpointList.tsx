import { Plus, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/Button';
import { Checkbox } from '../../ui/Field';
import { Badge, Notice } from '../../ui/Notice';
import {
    addLine,
    addTrigger,
    breakpoints,
    enable,
    remove,
    triggersOf,
    whyIdle,
} from './breakpoints';
import type { Breakpoint } from './breakpoints';
import { shown, sourceText } from './source/program';
import { paused } from './source/running';

interface Kind {
    /** The library's word for it; but "line" is ours. */
    word: string;
    name: string;
    /** Null for a kind that takes no value. */
    hint: string | null;
}

const LINE: Kind = { word: 'line', name: 'Line', hint: 'its number' };

const KINDS: Kind[] = [
    LINE,
    { word: 'pc', name: 'Address', hint: '8000, or a label' },
    { word: 'out', name: 'OUT to port', hint: '1E, or 40-4F' },
    { word: 'in', name: 'IN from port', hint: '1E, or 40-4F' },
    { word: 'io', name: 'IN or OUT at', hint: '1E, or 40-4F' },
    { word: 'card', name: 'Card answers', hint: null },
    { word: 'rise', name: 'Rise of pin', hint: 'U1.1, or a net' },
    { word: 'fall', name: 'Fall of pin', hint: 'U1.1, or a net' },
    { word: 'edge', name: 'Change of pin', hint: 'U1.1, or a net' },
    { word: 'finding', name: 'Finding', hint: 'any, or a kind' },
];

function nameOf({ on }: Breakpoint): string {
    if (typeof on !== 'string') return `Line ${on.line} of ${on.file}`;
    const kind = KINDS.find(({ word }) => `${on}=`.startsWith(`${word}=`));
    return kind ? `${kind.name} ${on.slice(kind.word.length + 1)}`.trim() : on;
}

function Entry({ point }: { point: Breakpoint }): JSX.Element {
    const name = nameOf(point);
    const stoppedBy = paused.value?.state.breakpoint?.trigger ?? '';
    return (
        <li class="row">
            <Checkbox checked={point.enabled} onChange={(isOn) => enable(point.id, isOn)}>
                {name}
            </Checkbox>
            <span class="grow faint">{point.enabled && whyIdle(point)}</span>
            {triggersOf(point).includes(stoppedBy) && <Badge tone="plain">stopped</Badge>}
            <Button
                icon={X}
                label={`Remove: ${name}`}
                onClick={() => remove((it) => it === point)}
            />
        </li>
    );
}

function addLineNumber(typed: string): string | null {
    const file = shown.value;
    const count = sourceText(file)?.split('\n').length ?? 0;
    const line = Number(typed);
    if (!Number.isInteger(line) || line < 1 || line > count)
        return `Give a line of ${file}, from 1 to ${count}.`;
    addLine({ file, line });
    return null;
}

function Adding(): JSX.Element {
    const [kind, setKind] = useState(LINE);
    const [typed, setTyped] = useState('');
    const [refusal, setRefusal] = useState<string | null>(null);
    const add = async (): Promise<void> => {
        const value = kind.hint === null ? '' : typed.trim();
        const isBare = kind.hint === null || (kind.word === 'finding' && /^(any)?$/i.test(value));
        const refused =
            kind === LINE
                ? addLineNumber(value)
                : await addTrigger(isBare ? kind.word : `${kind.word}=${value}`);
        setRefusal(refused);
        if (refused === null) setTyped('');
    };
    return (
        <>
            {refusal && <Notice tone="bad">{refusal}</Notice>}
            <form
                class="debugger-go row"
                onSubmit={(event) => (event.preventDefault(), void add())}
            >
                <select
                    aria-label="Stop at"
                    onChange={(event) => setKind(KINDS[event.currentTarget.selectedIndex] ?? LINE)}
                >
                    {KINDS.map(({ name }) => (
                        <option key={name}>{name}</option>
                    ))}
                </select>
                <input
                    class="grow"
                    aria-label="Which"
                    placeholder={kind.hint ?? ''}
                    disabled={kind.hint === null}
                    spellcheck={false}
                    value={typed}
                    onInput={(event) => setTyped(event.currentTarget.value)}
                />
                <Button icon={Plus} label="Add this breakpoint" kind="plain" type="submit" />
            </form>
        </>
    );
}

export function BreakpointList(): JSX.Element {
    return (
        <>
            {breakpoints.value.length === 0 ? (
                <p class="padded faint grow">
                    Click beside a line of the program to stop there. Or choose a port, a pin or a
                    finding below.
                </p>
            ) : (
                <ul class="debugger-breakpoints" aria-label="Breakpoints">
                    {breakpoints.value.map((point) => (
                        <Entry key={point.id} point={point} />
                    ))}
                </ul>
            )}
            <Adding />
        </>
    );
}
