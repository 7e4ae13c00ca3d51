import type { JSX } from 'preact';
import { Disclosure } from '../../ui/Disclosure';
import { SEVERITY_TONES, TONE_ICONS } from '../../ui/Notice';
import type { Notice } from './answers';
import { useChoice } from './choice';
import { EvidenceButton, NoWaveform } from './EvidenceButton';
import { useFirstFew } from './useFirstFew';

interface Entry {
    notice: Notice;
    id: string;
    isNew: boolean;
}

function textsOf(notices: readonly Notice[]): Set<string> {
    return new Set(notices.map(({ text }) => text));
}

/** An entry goes by its kind, first pin and cycle, which may outlast an edit that rewords it. */
function entriesOf(notices: readonly Notice[], before: readonly Notice[] | undefined): Entry[] {
    const old = textsOf(before ?? notices);
    const seen = new Map<string, number>();
    return notices.map((notice) => {
        const { title } = notice.evidence;
        const count = seen.get(title) ?? 0;
        seen.set(title, count + 1);
        return { notice, id: `${title} ${count}`, isNew: !old.has(notice.text) };
    });
}

function Item({ notice, id, isNew }: Entry): JSX.Element {
    const { severity, kind, text, accepted, guesses, evidence } = notice;
    const tone = accepted ? 'plain' : SEVERITY_TONES[severity];
    const Icon = TONE_ICONS[tone];
    const isChosen = useChoice().id === id;
    return (
        <li>
            <EvidenceButton class={`verdicts-item tone-${tone}`} choice={id} evidence={evidence}>
                <Icon size={14} strokeWidth={2.5} aria-label={severity} role="img" />
                <span class="grow">
                    {isNew && <span class="verdicts-changed">new</span>} {text}{' '}
                    <span class="verdicts-kind">({kind})</span>
                    {guesses.length > 0 && <span class="verdicts-aside">{guesses.join(' ')}</span>}
                    {accepted && <span class="verdicts-aside">The plan says: {accepted}</span>}
                    {isChosen && <NoWaveform evidence={evidence} />}
                </span>
            </EvidenceButton>
        </li>
    );
}

function List({ label, entries }: { label: string; entries: Entry[] }): JSX.Element | null {
    const [shown, more] = useFirstFew(entries);
    if (entries.length === 0) return null;
    return (
        <>
            <ul class="verdicts-list" aria-label={label}>
                {shown.map((entry) => (
                    <Item key={entry.id} {...entry} />
                ))}
            </ul>
            {more}
        </>
    );
}

interface Props {
    notices: readonly Notice[];
    /** Those of the card that this one is set against. */
    before: readonly Notice[] | undefined;
}

/** Errors, then warnings. What needs no action is folded away. */
export function Notices({ notices, before }: Props): JSX.Element {
    const entries = entriesOf(notices, before);
    const of = (severity: Notice['severity']): Entry[] =>
        entries.filter(({ notice }) => notice.severity === severity && !notice.accepted);
    const folded = {
        'Accepted by the plan': entries.filter(({ notice }) => notice.accepted),
        Notes: of('note'),
    };
    const texts = textsOf(notices);
    const gone = before?.filter(({ text }) => !texts.has(text)) ?? [];
    const [goneShown, moreGone] = useFirstFew(gone);
    return (
        <>
            <List label="Errors and warnings" entries={[...of('error'), ...of('warning')]} />
            {Object.entries(folded).map(
                ([label, group]) =>
                    group.length > 0 && (
                        <Disclosure key={label} summary={`${label} (${group.length})`}>
                            <List label={label} entries={group} />
                        </Disclosure>
                    ),
            )}
            {gone.length > 0 && (
                <Disclosure summary={`Gone from this card (${gone.length})`}>
                    <ul class="disclosure-sentences faint">
                        {goneShown.map(({ text }) => (
                            <li>{text}</li>
                        ))}
                    </ul>
                    {moreGone}
                </Disclosure>
            )}
        </>
    );
}
