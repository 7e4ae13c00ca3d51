import { SlidersHorizontal, Wrench } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button } from '../../ui/Button';
import { openCure } from './state';

export function FixButton(): JSX.Element {
    return (
        <Button
            icon={Wrench}
            title="Find the fewest cuts and jumpers that make the checks pass"
            onClick={() => openCure({ command: 'fix' })}
        >
            Fix
        </Button>
    );
}

/** `part` is a reference, or a figure such as "K1.coil_resistance". Without it the user chooses. */
export function RangeButton({ part }: { part?: string }): JSX.Element {
    return (
        <Button
            icon={SlidersHorizontal}
            title={`Find the values of ${part ?? 'a part'} that work`}
            onClick={() => openCure({ command: 'range', part: part ?? null })}
        >
            Range
        </Button>
    );
}
