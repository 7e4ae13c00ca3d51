// Beside the lanes: why an edge came, or what a marker says.
import { batch } from '@preact/signals';
import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { lit } from '../../state/focus';
import { useInquiry } from '../../state/inquiry';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { Notice } from '../../ui/Notice';
import { formatTime, PS_PER_NS, typedTime } from './format';
import { holdLanes, lanesOf } from './rows';
import { aside, cursor, moveCursor, type Aside as Subject, type Take } from './view';
import './aside.css';

interface Link {
    signal: string;
    net: string;
    value: string;
    ns: number;
}

interface Cause {
    pin: string;
    value?: string;
    ns?: number;
    chain?: Link[];
    source?: string;
    note?: string;
    feed?: Cause;
}

const GRAIN_PS = 10;
const FIGURES = 5;

const VERBS: Partial<Record<string, string>> = {
    '0': 'went low',
    '1': 'went high',
    x: 'became unknown',
    z: 'began to float',
};

/** A chain is of nets. An input that changed later than its net comes before them. */
function linksOf({ pin, value, ns, chain = [] }: Cause): Link[] {
    if (value === undefined || ns === undefined || ns === chain[0]?.ns) return chain;
    return [{ signal: pin, net: pin, value, ns }, ...chain];
}

/** After the first link, the delay tells more than the time does. */
function whenText(ns: number, effectNs: number | undefined): string {
    const ps = Math.round((effectNs === undefined ? ns : effectNs - ns) * PS_PER_NS);
    const text = formatTime(ps, Math.max(GRAIN_PS, Math.abs(ps) / 10 ** FIGURES));
    return effectNs === undefined ? `at ${text}` : ps > 0 ? `${text} before` : 'at once';
}

function Chain({ cause, take }: { cause: Cause; take: Take }): JSX.Element {
    const { recording } = take;
    const timeOf = (ns: number): number => Math.round(ns * PS_PER_NS) + recording.zero;
    const visit = (name: string, time: number): void =>
        batch(() => {
            holdLanes(lanesOf(recording, name).slice(0, 1));
            lit.value = [name];
            moveCursor(time);
        });
    return (
        <>
            {cause.chain && (
                <ol class="waves-chain" aria-label="Causes, from the last back to the first">
                    {linksOf(cause).map(({ signal, net, value, ns }, index, links) => (
                        <li>
                            <button
                                type="button"
                                aria-current={timeOf(ns) === cursor.value}
                                onClick={() => visit(signal, timeOf(ns))}
                            >
                                <span>
                                    <b class="mono">{net}</b>
                                    {net !== signal && (
                                        <span class="mono faint"> {signal}</span>
                                    )}{' '}
                                    {VERBS[value]}
                                </span>{' '}
                                <span class="faint">{whenText(ns, links[index - 1]?.ns)}</span>
                            </button>
                        </li>
                    ))}
                    <li>
                        <p>{cause.source ?? 'This could not be traced to an instruction.'}</p>
                    </li>
                </ol>
            )}
            {cause.note && <p>{cause.note}</p>}
            {cause.feed && <Chain cause={cause.feed} take={take} />}
        </>
    );
}

function Why({ point, time, take }: { point: string; time: number; take: Take }): JSX.Element {
    const { question, recording } = take;
    const options = [...question.options, `why=${point}@${typedTime(time - recording.zero)}`];
    const inquiry = useInquiry<{ why: Cause[] }>({ ...question, options }, { urgent: true });
    return (
        <>
            <Answered inquiry={inquiry}>
                {({ why }) => why.map((cause) => <Chain cause={cause} take={take} />)}
            </Answered>
            <CommandLine command={inquiry.stale ? undefined : inquiry.answer?.forms.command} />
        </>
    );
}

export function Aside({ subject, take }: { subject: Subject; take: Take }): JSX.Element {
    const title = 'mark' in subject ? subject.mark.label : `Why did ${subject.name} change?`;
    return (
        <section class="waves-aside" aria-label={title} aria-live="polite">
            <div class="row">
                <h3 class="grow">{title}</h3>
                <Button icon={X} label="Close" onClick={() => (aside.value = null)} />
            </div>
            {'mark' in subject ? (
                <Notice tone={subject.mark.tone}>{subject.mark.text}</Notice>
            ) : subject.point === null ? (
                <p>The connector does not carry this line, so only the computer moves it.</p>
            ) : (
                <Why point={subject.point} time={subject.time} take={take} />
            )}
        </section>
    );
}
