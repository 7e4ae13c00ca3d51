import type { ButtonHTMLAttributes, JSX } from 'preact';
import type { Evidence } from './answers';
import { useChoice, useRenewal } from './choice';

interface Props extends ButtonHTMLAttributes {
    /** The same for the same verdict after an edit. */
    choice: string;
    evidence: Evidence;
}

/** Shows a verdict's waveform and lights its pins; pressed again, it takes them away. */
export function EvidenceButton({ choice, evidence, ...rest }: Props): JSX.Element {
    const { id, toggle } = useChoice();
    useRenewal(id === choice ? evidence : undefined);
    return (
        <button
            type="button"
            aria-pressed={id === choice}
            onClick={() => toggle(choice, evidence)}
            {...rest}
        />
    );
}

/** Says what a click has shown, where that is less than a waveform. */
export function NoWaveform({ evidence }: { evidence: Evidence }): JSX.Element | null {
    if (evidence.question) return null;
    return (
        <span class="verdicts-aside">
            {evidence.pins.length > 0
                ? 'This has no waveform of its own. Its pins are lit, and added to the waveform.'
                : 'This has no waveform, and names no pin.'}
        </span>
    );
}
