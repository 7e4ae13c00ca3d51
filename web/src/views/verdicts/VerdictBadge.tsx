import type { JSX } from 'preact';
import { Badge } from '../../ui/Notice';
import { TONES } from '../../ui/Sayings';
import type { Judgement } from './questions';

/** A verdict in a few words. That of the card before is dimmed, and a screen reader skips it. */
export function VerdictBadge({ state, verdict }: Judgement): JSX.Element {
    if (state === 'working' && !verdict) return <span class="faint">Working</span>;
    if (state === 'cancelled' || !verdict) return <Badge tone="doubt">Not judged</Badge>;
    const badge = <Badge tone={TONES[verdict.tone]}>{verdict.brief}</Badge>;
    if (state === 'answered') return badge;
    return (
        <span class="verdicts-old">
            <span aria-hidden>{badge}</span>
            <span class="faint">Working</span>
        </span>
    );
}
