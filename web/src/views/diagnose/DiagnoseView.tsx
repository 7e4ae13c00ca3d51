import { ArrowLeft, RotateCcw } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useCard, type Card } from '../../state/card';
import { work } from '../../state/work';
import { Answered, Working } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { Checkbox } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import { Sheet } from '../../ui/sheet/Sheet';
import { Split } from '../../ui/Split';
import type { Diagnosis, Suspect } from './diagnosis';
import { anyRevision, useInterview, type Interview } from './interview';
import { Suspects } from './Suspects';
import { AnswerList, Turn } from './Turn';
import './diagnose.css';

/** Each new turn takes the focus, so that one hand on the keyboard is enough. */
function FocusedTurn(props: { interview: Interview; diagnosis: Diagnosis }): JSX.Element {
    const { inquiry, attempt, answers } = props.interview;
    const place = useRef<HTMLDivElement>(null);
    useLayoutEffect(() => {
        if (document.activeElement !== document.body) return;
        const field = answers && place.current?.querySelector('input');
        (field ?? place.current)?.focus({ preventScroll: true });
    }, []);
    const isBusy = inquiry.stale || attempt.state === 'working';
    return (
        <div ref={place} class="diagnose-turn stack" tabIndex={-1}>
            <fieldset class="stack" disabled={isBusy}>
                <Turn {...props} />
            </fieldset>
        </div>
    );
}

function Questions({ interview, card }: { interview: Interview; card: Card }): JSX.Element {
    const { answers, inquiry, attempt } = interview;
    const tools = (
        <>
            <span class="grow" />
            <Button icon={ArrowLeft} kind="quiet" disabled={!answers} onClick={interview.back}>
                Back
            </Button>
            <Button
                icon={RotateCcw}
                kind="quiet"
                disabled={!answers}
                onClick={() => interview.replace(null)}
            >
                Start again
            </Button>
        </>
    );
    return (
        <Panel title="Diagnose" tools={tools}>
            <div class="diagnose-case">
                {card.revisions.length > 1 && (
                    <Checkbox
                        checked={anyRevision.value}
                        onChange={(checked) => (anyRevision.value = checked)}
                    >
                        I am not sure that my card is revision {card.revision}: try them all
                    </Checkbox>
                )}
                {Boolean(answers?.length) && <AnswerList interview={interview} />}
            </div>
            <Answered inquiry={inquiry}>
                {(diagnosis) => (
                    <FocusedTurn
                        key={`${answers === null} ${diagnosis.command}`}
                        {...{ interview, diagnosis }}
                    />
                )}
            </Answered>
            <div class="diagnose-attempt" aria-busy={attempt.state === 'working'}>
                {attempt.state === 'working' && <Working {...attempt} />}
                {!attempt.stale && attempt.answer?.error && (
                    <Notice tone="bad">{attempt.answer.error}</Notice>
                )}
            </div>
            <CommandLine command={inquiry.stale ? undefined : inquiry.answer?.json?.command} />
        </Panel>
    );
}

function Examination({ card }: { card: Card }): JSX.Element {
    const interview = useInterview({ ...work.value, revision: card.revision });
    const { inquiry, answers } = interview;
    const [clicked, setClicked] = useState<Suspect | null>(null);
    const diagnosis = inquiry.stale || !answers ? null : inquiry.answer?.json;
    const chosen =
        diagnosis?.suspects.flatMap(({ rows }) => rows).find((row) => row === clicked) ?? null;
    const [likely] = diagnosis?.suspects ?? [];
    const culprit = likely?.count === 1 ? likely.rows[0] : undefined;
    const test = diagnosis?.needs_double ? null : diagnosis?.next;
    const lit = (chosen ?? test ?? culprit)?.places ?? [];
    const caption = lit.length > 0 && (
        <span class="faint">
            {chosen || !test
                ? 'The suspect is ringed'
                : `Ringed for this test: ${lit.join(' and ')}`}
        </span>
    );
    return (
        <Split name="Width of the questions" direction="across" percent={42}>
            <Questions interview={interview} card={card} />
            <Split name="Height of the suspects" direction="down" percent={62}>
                <Panel title="Where to probe" tools={caption}>
                    <Sheet card={work.value} lit={lit} />
                </Panel>
                <Panel title="Suspects">
                    {answers && !inquiry.answer?.error ? (
                        <Answered inquiry={inquiry}>
                            {(json) => (
                                <Suspects diagnosis={json} chosen={chosen} onChoose={setClicked} />
                            )}
                        </Answered>
                    ) : (
                        <p class="padded faint">
                            The faults that fit your answers will be listed here.
                        </p>
                    )}
                </Panel>
            </Split>
        </Split>
    );
}

export function DiagnoseView(): JSX.Element {
    const described = useCard();
    if (described.card && !described.stale) return <Examination card={described.card} />;
    return (
        <Panel title="Diagnose">
            <Answered inquiry={described}>{() => null}</Answered>
        </Panel>
    );
}
