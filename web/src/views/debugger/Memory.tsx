import { signal } from '@preact/signals';
import { ChevronDown, ChevronUp } from 'lucide-preact';
import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isOn } from '../../state/session/connection';
import { askSession } from '../../state/session/session';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { GoTo } from './GoTo';
import { hex, hexByte } from './hex';
import { changeSession, occasion, useInspection, usePrevious } from './inspection';
import { paused } from './source/running';

interface Peeked {
    ns: number;
    memory: [{ address: number; bytes: (number | null)[] }];
}

const LAST_ADDRESS = 0xffff;
const PAGE = 0x100;
/** From this width in pixels, a row has 16 bytes and not 8. */
const WIDE = 500;

const first = signal(0x8000);
const cursor = signal(first.value);

/** The page moves by whole rows, and only if it must. */
function moveCursor(wanted: number, columns: number): void {
    const at = (cursor.value = Math.min(Math.max(wanted, 0), LAST_ADDRESS));
    const beyond =
        at < first.value ? at - first.value : Math.max(at - first.value - PAGE + columns, 0);
    first.value = Math.max(first.value + Math.floor(beyond / columns) * columns, 0);
}

function showFrom(address: number): void {
    first.value = cursor.value = Math.min(Math.max(address, 0), LAST_ADDRESS);
}

function character(byte: number | null): string {
    return byte !== null && byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·';
}

function Grid({ json }: { json: Peeked }): JSX.Element {
    const [{ address: base, bytes }] = json.memory;
    const before = usePrevious(json, paused.value ? json.ns : undefined)?.memory[0];
    const grid = useRef<HTMLDivElement>(null);
    const [columns, setColumns] = useState(8);
    const [digit, setDigit] = useState('');
    useLayoutEffect(() => {
        const observer = new ResizeObserver(([entry]) =>
            setColumns((entry?.contentRect.width ?? 0) < WIDE ? 8 : 16),
        );
        if (grid.current) observer.observe(grid.current);
        return () => observer.disconnect();
    }, []);
    useLayoutEffect(() => {
        setDigit('');
        grid.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
    }, [cursor.value, base]);

    const hearKey = (event: TargetedKeyboardEvent<HTMLElement>): void => {
        const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns };
        const by = (steps as Partial<Record<string, number>>)[event.key];
        const isDigit = /^[\da-f]$/i.test(event.key) && !event.ctrlKey && !event.metaKey;
        if (by) moveCursor(cursor.value + by, columns);
        else if (event.key === 'Escape' || event.key === 'Backspace') setDigit('');
        else if (!isDigit) return;
        else if (digit === '') setDigit(event.key.toUpperCase());
        else {
            setDigit('');
            void changeSession('poke', cursor.value, parseInt(digit + event.key, 16));
            moveCursor(cursor.value + 1, columns);
        }
        event.preventDefault();
    };
    const cell = (byte: number | null, at: number): JSX.Element => {
        const was = before?.bytes[at - before.address];
        const hasChanged = was !== undefined && was !== byte;
        return (
            <span
                key={at}
                id={`debugger-byte-${at}`}
                role="gridcell"
                class={hasChanged ? 'debugger-changed' : undefined}
                title={hex(at, 4) + (hasChanged ? `, was ${hexByte(was)}` : '')}
                aria-selected={at === cursor.value}
                onClick={() => (cursor.value = at)}
            >
                {at === cursor.value && digit ? `${digit}_` : hexByte(byte)}
            </span>
        );
    };
    const rows = Array.from({ length: Math.ceil(bytes.length / columns) }, (_, i) => i * columns);
    return (
        <div
            class="debugger-memory"
            role="grid"
            aria-label="Memory. Type two hexadecimal digits to change a byte"
            aria-activedescendant={`debugger-byte-${cursor.value}`}
            tabIndex={0}
            ref={grid}
            onKeyDown={hearKey}
        >
            {rows.map((offset) => {
                const row = bytes.slice(offset, offset + columns);
                return (
                    <div key={offset} role="row">
                        <span role="rowheader">{hex(base + offset, 4)}</span>
                        {row.map((byte, i) => cell(byte, base + offset + i))}
                        <span role="gridcell">{row.map(character).join('')}</span>
                    </div>
                );
            })}
        </div>
    );
}

export function Memory(): JSX.Element {
    const [refusal, setRefusal] = useState<string | null>(null);
    const range = `peek=${hex(first.value, 4)},${hex(PAGE, 4)}`;
    const { json } = useInspection<Peeked>(isOn.value ? [range] : null, occasion.value);
    const goTo = async (place: string): Promise<void> => {
        const reply = await askSession((session) => session.inspect([`peek=${place}`]));
        setRefusal(reply?.error ?? (reply?.forms.messages || null));
        if (reply?.json) showFrom((reply.json as Peeked).memory[0].address);
    };
    if (!isOn.value)
        return <p class="padded faint">Start the program, or press Step, to see memory.</p>;
    return (
        <>
            {json ? <Grid json={json} /> : <div class="grow" aria-busy />}
            {refusal && <Notice tone="warn">{refusal}</Notice>}
            <GoTo label="Show the memory at" onGo={(place) => void goTo(place)}>
                <Button
                    icon={ChevronUp}
                    label="The page before"
                    onClick={() => showFrom(first.value - PAGE)}
                />
                <Button
                    icon={ChevronDown}
                    label="The next page"
                    disabled={first.value + PAGE > LAST_ADDRESS}
                    onClick={() => showFrom(first.value + PAGE)}
                />
            </GoTo>
        </>
    );
}
