// The pieces that the details of pins, nets and parts have in common.
import type { JSX } from 'preact';
import type { Part } from '../../../state/card';
import { Notice } from '../../../ui/Notice';
import { inspected, type Thing } from '../bench';

export function Heading({ name, words }: { name: string; words: string }): JSX.Element {
    return (
        <h3>
            {name} <span class="faint">{words}</span>
        </h3>
    );
}

export function Link({ kind, name }: Thing): JSX.Element {
    return (
        <button
            type="button"
            class="schematic-link"
            onClick={() => (inspected.value = { kind, name })}
        >
            {name}
        </button>
    );
}

export function Doubt({ part }: { part: Part }): JSX.Element | null {
    if (part.left_out !== null)
        return (
            <Notice tone="doubt">
                {part.ref} is not simulated: {part.left_out}.
            </Notice>
        );
    if (part.unknown)
        return (
            <Notice tone="doubt">
                {part.ref} is not simulated, as the library has no {part.type}. What depends on it
                is not judged. If the library has a chip with the same pins, give {part.ref} that
                type.
            </Notice>
        );
    return part.doubt === null ? null : (
        <Notice tone="doubt">
            On your board {part.ref} may differ: {part.doubt}.
        </Notice>
    );
}
