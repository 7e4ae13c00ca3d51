import { Maximize2, Minimize2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Button } from './Button';

/** Gives its panel the room of all the splits that it is in. `name` is "the waveform". */
export function EnlargeButton({ name }: { name: string }): JSX.Element {
    const [button, setButton] = useState<Element | null>(null);
    // A :has() would find these too, but would restyle the whole schematic at each change.
    useLayoutEffect(() => {
        const around: Element[] = [];
        for (let at = button; at?.closest('.split'); at = at.parentElement) around.push(at);
        for (const element of around) element.toggleAttribute('data-enlarged', true);
        return () => around.forEach((element) => element.removeAttribute('data-enlarged'));
    }, [button]);
    return (
        <Button
            icon={button ? Minimize2 : Maximize2}
            label={button ? 'Show the other panels again' : `Enlarge ${name}`}
            onClick={({ currentTarget }) => setButton(button ? null : currentTarget)}
        />
    );
}
