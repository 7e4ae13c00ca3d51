import { Check, CircleHelp, Info, TriangleAlert, X, type LucideIcon } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { Wording } from './Wording';
import './notice.css';

/** "doubt" is for what was not judged. Each tone has a shape as well as a colour. */
export type Tone = 'good' | 'bad' | 'warn' | 'doubt' | 'plain';

export const TONE_ICONS: Record<Tone, LucideIcon> = {
    good: Check,
    bad: X,
    warn: TriangleAlert,
    doubt: CircleHelp,
    plain: Info,
};

/** Of findings, the gravest first. */
export const SEVERITY_TONES = { error: 'bad', warning: 'warn', note: 'plain' } as const;

interface Props {
    tone: Tone;
    children: ComponentChildren;
}

/** A verdict in a word or two. */
export function Badge({ tone, children }: Props): JSX.Element {
    const Icon = TONE_ICONS[tone];
    return (
        <span class={`badge tone-${tone}`}>
            <Icon size={13} strokeWidth={2.75} />
            {children}
        </span>
    );
}

/** A message in its place. A bad one is announced by screen readers. */
export function Notice({ tone, children }: Props): JSX.Element {
    const Icon = TONE_ICONS[tone];
    return (
        <div class={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : undefined}>
            <Icon size={16} strokeWidth={2.5} />
            <div class="grow">
                {typeof children === 'string' ? <Wording text={children} /> : children}
            </div>
        </div>
    );
}
