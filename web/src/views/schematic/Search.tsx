import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Card } from '../../state/card';
import { endWire, inspected, looseWire, type Thing } from './bench';
import { Finder, type Entry } from './Finder';

function entriesOf({ parts, nets }: Card): (Thing & Entry)[] {
    const netEntries = nets.filter(({ named }) => named);
    return [
        ...parts.map(({ ref, type, looks }) => ({
            kind: 'part' as const,
            name: ref,
            words: looks.includes(type) ? looks : `${type}, ${looks}`,
        })),
        ...netEntries.map(({ name, pins }) => ({
            kind: 'net' as const,
            name,
            words: `net of ${pins.length === 1 ? '1 pin' : `${pins.length} pins`}`,
        })),
        ...parts.flatMap(({ pins }) =>
            pins.map(({ pin, name, net }) => ({
                kind: 'pin' as const,
                name: pin,
                words: net === null || net === pin ? `pin ${name}` : `pin ${name}, on ${net}`,
            })),
        ),
    ];
}

/** The keyboard's way to every action: what is found is inspected, or takes a wire's other end. */
export function Search({ card }: { card: Card | null }): JSX.Element {
    const isWiring = looseWire.value !== null;
    const entries = useMemo(
        () => (card ? entriesOf(card).filter(({ kind }) => !isWiring || kind !== 'part') : []),
        [card, isWiring],
    );
    const choose = ({ kind, name }: Thing): void => {
        if (isWiring) void endWire(name);
        else inspected.value = { kind, name };
    };
    return (
        <Finder
            label="Find a part, pin or net"
            placeholder={isWiring ? 'Bridge to…' : 'Find a part, pin or net'}
            entries={entries}
            onChoose={choose}
        />
    );
}
