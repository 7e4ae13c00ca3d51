import { Plus } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Card } from '../../state/card';
import { useInquiry } from '../../state/inquiry';
import { addEdits } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import { Popover } from '../../ui/Popover';
import { submitting, useAttempt } from '../../ui/attempt';
import { inspected, takeTool } from './bench';
import { Finder } from './Finder';
import { HABITS, useTypes } from './library';

interface Props {
    card: Card;
    close: () => void;
}

interface Type {
    type: string;
    title: string;
    kind: string;
}

/** One above the highest, since a gap may be a part that the board file leaves out. */
function nextReference(card: Card, letters: string): string {
    const pattern = new RegExp(`^${letters}(\\d+)$`, 'i');
    const numbers = card.parts.map(({ ref }) => Number(pattern.exec(ref)?.[1] ?? 0));
    return `${letters}${Math.max(0, ...numbers) + 1}`;
}

function Naming({ card, close, type, title, kind }: Props & Type): JSX.Element {
    const [attempt, refusal] = useAttempt();
    const form = useRef<HTMLFormElement>(null);
    useLayoutEffect(
        () => [...(form.current?.querySelectorAll('input') ?? [])].at(-1)?.select(),
        [],
    );
    const { letters, value } = HABITS[kind] ?? { letters: 'U' };
    const add = submitting((field) => {
        const ref = field('ref');
        attempt(addEdits(`add ${ref}=${field('type')}${value ? `:${field('value')}` : ''}`), () => {
            close();
            takeTool(null);
            inspected.value = { kind: 'part', name: ref, isBeingWired: true };
        });
    });
    return (
        <form ref={form} class="stack" onSubmit={add}>
            <h3>{title}</h3>
            <div class="field-row">
                <Field label="Type">
                    <input name="type" defaultValue={type} required />
                </Field>
                <Field label="Reference">
                    <input name="ref" defaultValue={nextReference(card, letters)} required />
                </Field>
                {value && (
                    <Field label="Value">
                        <input name="value" defaultValue={value} required />
                    </Field>
                )}
            </div>
            {refusal}
            <div class="row">
                <p class="grow faint">Next you wire its pins.</p>
                <Button kind="primary" type="submit">
                    Add
                </Button>
            </div>
        </form>
    );
}

function Adding(props: Props): JSX.Element {
    const types = useTypes();
    const [type, setType] = useState<string | null>(null);
    const inquiry = useInquiry<Type>(
        type === null ? null : { command: 'parts', operands: [type], options: [] },
        { urgent: true },
    );
    return (
        <div class="schematic-popover stack padded">
            {type === null ? (
                <Finder
                    isOpen
                    label="Find a type of part"
                    placeholder="74LS04, resistor, NAND, jumper…"
                    entries={types}
                    onChoose={({ name }) => setType(name)}
                />
            ) : (
                <Answered inquiry={inquiry}>{(json) => <Naming {...props} {...json} />}</Answered>
            )}
        </div>
    );
}

export function AddPart({ card }: { card: Card | null }): JSX.Element {
    return (
        <Popover icon={Plus} text="Add a part" kind="quiet" disabled={!card}>
            {(close) => card && <Adding card={card} close={close} />}
        </Popover>
    );
}
