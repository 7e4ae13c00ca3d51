// What is before the user now: the opening, a test, a contradiction or the conclusion.
import { Download, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { Disclosure } from '../../ui/Disclosure';
import { download } from '../../ui/download';
import { Notice } from '../../ui/Notice';
import { Advice, PartList } from '../../ui/Sayings';
import type { Diagnosis } from './diagnosis';
import { Evidence } from './Evidence';
import { DOUBLE, spellAnswer, useDiagnosis, type Answers, type Interview } from './interview';
import { NextTest } from './NextTest';

interface Props {
    interview: Interview;
    diagnosis: Diagnosis;
}

function Opening({ interview: { elsewhere, give }, diagnosis }: Props): JSX.Element {
    return (
        <>
            <h3 class="diagnose-question">What have you seen your card do?</h3>
            <p class="faint">
                Say only what you know, or nothing. sideport then asks for one test at a time, and
                finds the faults that fit. Have a multimeter at hand.
            </p>
            {elsewhere && (
                <Notice tone="plain">
                    <div class="row">
                        <p class="grow">
                            Your earlier answers were for this board with another revision, edits or
                            computer. They come back with it.
                        </p>
                        <Button onClick={() => give(...elsewhere)}>Use them here</Button>
                    </div>
                </Notice>
            )}
            <Evidence symptoms={diagnosis.symptoms} action="Start the questions" onGive={give} />
        </>
    );
}

function without(answers: Answers, index: number): Answers {
    return answers.filter((answer, i) => i !== index && answer !== DOUBLE);
}

function Without({ interview, index }: { interview: Interview; index: number }): JSX.Element {
    const answers = interview.answers ?? [];
    const inquiry = useDiagnosis(interview.card, without(answers, index));
    return (
        <div>
            <strong>Without {spellAnswer(answers[index] ?? '')}:</strong>
            <Answered inquiry={inquiry}>{({ verdict }) => <p>{verdict.text}</p>}</Answered>
        </div>
    );
}

function Contradiction({ interview }: Props): JSX.Element {
    return (
        <>
            <h3 class="diagnose-question">No single fault surely gives all that you saw.</h3>
            <p>
                A slip of a probe is likelier than two faults, so do your last test again. If every
                answer is right, the search goes on to two faults together, which may take minutes.
            </p>
            <div class="diagnose-answers">
                <Button kind="primary" onClick={interview.back}>
                    Take back my last answer
                </Button>
                <Button onClick={() => interview.give(DOUBLE)}>Try two faults</Button>
            </div>
        </>
    );
}

function Ending({ interview, diagnosis }: Props): JSX.Element {
    const report = interview.inquiry.answer?.forms.text ?? '';
    return (
        <>
            <h3 class="diagnose-question">{diagnosis.verdict.text}</h3>
            <PartList parts={diagnosis.parts} />
            <p>
                No further test would tell much more. A suspect is only as right as the board file,
                so confirm it with a meter before you cut or solder. After a repair, start again. If
                the card still misbehaves and nothing points to a fault, add what it fails at below.
            </p>
            <Advice advice={diagnosis.advice} />
            <div>
                <Button icon={Download} onClick={() => download('diagnosis.txt', report)}>
                    Save the report
                </Button>
            </div>
        </>
    );
}

export function AnswerList({
    interview: { answers, replace },
}: Pick<Props, 'interview'>): JSX.Element {
    return (
        <ul class="diagnose-given" aria-label="Your answers">
            {answers?.map((answer, i) => (
                <li>
                    <code>{spellAnswer(answer)}</code>
                    <Button
                        icon={X}
                        label={`Take back ${spellAnswer(answer)}`}
                        onClick={() => replace(without(answers, i))}
                    />
                </li>
            ))}
        </ul>
    );
}

export function Turn(props: Props): JSX.Element {
    const { interview, diagnosis } = props;
    const { answers, give, card } = interview;
    if (!answers) return <Opening {...props} />;
    const { next, needs_double, suspects } = diagnosis;
    const nothingFits = suspects[0]?.count === 0;
    const seen = [...answers.keys()].filter((i) => /^(saw|capture)=/.test(answers[i] ?? ''));
    return (
        <>
            {needs_double ? (
                <Contradiction {...props} />
            ) : next ? (
                <NextTest test={next} board={card.board} onGive={give} />
            ) : (
                <Ending {...props} />
            )}
            {[...diagnosis.remarks, ...diagnosis.notes].map((remark) => (
                <Notice tone="warn">{remark}</Notice>
            ))}
            {nothingFits && seen.length > 1 && (
                <Disclosure summary="Which answer does not fit?">
                    {seen.map((index) => (
                        <Without interview={interview} index={index} />
                    ))}
                </Disclosure>
            )}
            <Disclosure summary="Add something else that you saw">
                <Evidence symptoms={diagnosis.symptoms} action="Add" onGive={give} />
            </Disclosure>
        </>
    );
}
