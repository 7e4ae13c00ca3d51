// The parts that the reports of several commands share, in the library's own words.
import type { JSX } from 'preact';
import { Notice, type Tone } from './Notice';
import './sayings.css';

/** A "verdict" in the JSON, or one paragraph of its "advice". */
export interface Saying {
    text: string;
    tone: 'good' | 'plain' | 'doubt' | 'warning' | 'error';
}

export interface PartLooks {
    ref: string;
    looks: string;
    /** Why the real board may differ. */
    doubt: string | null;
}

export const TONES: Record<Saying['tone'], Tone> = {
    good: 'good',
    plain: 'plain',
    doubt: 'doubt',
    warning: 'warn',
    error: 'bad',
};

export function Conclusion({ text, tone }: Saying): JSX.Element {
    return (
        <Notice tone={TONES[tone]}>
            <strong class="sayings-conclusion">{text}</strong>
        </Notice>
    );
}

export function Advice({ advice = [] }: { advice?: readonly Saying[] }): JSX.Element {
    const show = ({ text, tone }: Saying): JSX.Element =>
        tone === 'plain' ? <p class="faint">{text}</p> : <Notice tone={TONES[tone]}>{text}</Notice>;
    return <>{advice.map(show)}</>;
}

/** How to find each part on the real card. */
export function PartList({ parts }: { parts: readonly PartLooks[] }): JSX.Element {
    return (
        <dl class="sayings-parts">
            {parts.map(({ ref, looks, doubt }) => (
                <>
                    <dt>{ref}</dt>
                    <dd>
                        {looks}
                        {doubt && <strong class="sayings-doubt">; {doubt}</strong>}
                    </dd>
                </>
            ))}
        </dl>
    );
}
