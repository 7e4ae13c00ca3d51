import { Crosshair } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { isOn } from '../../state/session/connection';
import { breakpoints as triggers } from '../../state/session/session';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { addressTrigger, toggleAddress } from './breakpoints';
import { GoTo } from './GoTo';
import { hex, hexByte } from './hex';
import { useInspection } from './inspection';
import { here, paused } from './source/running';

interface Instruction {
    address: number;
    bytes: (number | null)[];
    text: string | null;
    label: string | null;
    /** The label of the address in it. */
    target: string | null;
}

const LINES_BEFORE = 8;
const LINES = 48;
/** Of those before the next instruction, this many stay in sight. */
const LINES_ABOVE = 2;

function Line({ address, bytes, text, label, target }: Instruction): JSX.Element {
    const stops = triggers.value.includes(addressTrigger(address));
    return (
        <li aria-current={address === here.value ? 'step' : undefined}>
            {label && <b>{label}:</b>}
            <button
                type="button"
                aria-pressed={stops}
                title={stops ? 'Remove this breakpoint' : 'Stop here'}
                onClick={() => toggleAddress(address)}
            >
                <span>{hex(address, 4)}</span>{' '}
                <span class="faint">{bytes.map(hexByte).join('')}</span>{' '}
                <span>
                    {text ?? 'not known'} {target && <i class="faint">{target}</i>}
                </span>
            </button>
        </li>
    );
}

export function Disassembly(): JSX.Element {
    const [place, setPlace] = useState('');
    const list = useRef<HTMLOListElement>(null);
    const stop = paused.value;
    const around = place ? [`code=${place}`, 'before=0'] : ['code=PC', `before=${LINES_BEFORE}`];
    const { json, error } = useInspection<{ code: Instruction[] }>(
        stop && [...around, `lines=${LINES}`],
        stop,
    );
    useEffect(() => setPlace(''), [stop?.ns]);
    useLayoutEffect(() => {
        const index = json?.code.findIndex(({ address }) => address === here.peek()) ?? 0;
        const top = list.current?.children[place ? 0 : Math.max(index - LINES_ABOVE, 0)];
        list.current?.scrollTo({ top: (top as HTMLElement | undefined)?.offsetTop ?? 0 });
    }, [json]);
    if (!stop) {
        const advice = isOn.value ? 'Pause' : 'Press Step';
        return <p class="padded faint">{advice} to see the instructions that come next.</p>;
    }
    return (
        <>
            <ol class="debugger-code" aria-label="Instructions" ref={list}>
                {json?.code.map((line) => (
                    <Line key={line.address} {...line} />
                ))}
            </ol>
            {error && <Notice tone="bad">{error}</Notice>}
            <GoTo label="Show the code at" onGo={setPlace}>
                <Button
                    icon={Crosshair}
                    label="Back to the next instruction"
                    disabled={!place}
                    onClick={() => setPlace('')}
                />
            </GoTo>
        </>
    );
}
