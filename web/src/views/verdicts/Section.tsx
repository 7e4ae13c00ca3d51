import { Download } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Inquiry } from '../../state/inquiry';
import { work, type Work } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { Assumptions } from '../../ui/Disclosure';
import { download } from '../../ui/download';
import { Notice, TONE_ICONS } from '../../ui/Notice';
import { TONES } from '../../ui/Sayings';
import { Messages, Wording } from '../../ui/Wording';
import type { Verdict } from './answers';
import { Scope } from './choice';
import './verdicts.css';

export interface SectionProps {
    card: Work;
    /** What differs from this card is marked. */
    against?: Work | null;
}

interface Props<Json> {
    title: string;
    card: Work;
    inquiry: Inquiry<Json>;
    verdict: Verdict | undefined;
    children: (json: Json) => ComponentChildren;
}

function Sentence({ tone, text }: Verdict): JSX.Element {
    const Icon = TONE_ICONS[TONES[tone]];
    return (
        <p class={`verdicts-sentence tone-${TONES[tone]}`}>
            <Icon size={16} strokeWidth={2.5} />
            <span>
                <Wording text={text} />
            </span>
        </p>
    );
}

/** What every section has round its own content. */
export function Section<Json extends object>(props: Props<Json>): JSX.Element {
    const { title, card, inquiry, verdict, children } = props;
    const current = inquiry.state === 'answered' ? inquiry.answer : null;
    const name = `${title} ${card === work.value ? '' : JSON.stringify(card)}\n`;
    const scope = useMemo(() => ({ name, isCurrent: current !== null }), [name, current]);
    const save = (): void =>
        download(`${current?.question.command ?? ''}.json`, current?.forms.json ?? '');
    return (
        <section class="verdicts-section" aria-label={title}>
            <div class="verdicts-scroll">
                <Scope.Provider value={scope}>
                    {current?.error ? (
                        <div class="padded">
                            <Notice tone="doubt">{`This was not judged. ${current.error}`}</Notice>
                        </div>
                    ) : (
                        <Answered inquiry={inquiry}>
                            {(json, { forms }) => (
                                <div class="verdicts-content">
                                    {verdict && <Sentence {...verdict} />}
                                    {children(json)}
                                    <Messages text={forms.messages} />
                                    {'assumptions' in json && (
                                        <Assumptions sentences={json.assumptions as string[]} />
                                    )}
                                </div>
                            )}
                        </Answered>
                    )}
                </Scope.Provider>
            </div>
            <div class="verdicts-foot">
                <CommandLine command={current?.forms.command} />
                <Button
                    icon={Download}
                    label="Save this as JSON"
                    disabled={!current?.json}
                    onClick={save}
                />
            </div>
        </section>
    );
}
