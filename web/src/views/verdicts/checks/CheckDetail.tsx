import { AudioWaveform } from 'lucide-preact';
import type { JSX } from 'preact';
import { Disclosure } from '../../../ui/Disclosure';
import { Badge } from '../../../ui/Notice';
import type { Cell, Failure } from '../answers';
import { EvidenceButton } from '../EvidenceButton';
import { OUTCOMES } from './outcomes';

const FEW_DOUBTS = 2;

function Fact({ label, text }: { label: string; text: string | null }): JSX.Element | null {
    if (!text) return null;
    return (
        <>
            <dt>{label}</dt>
            <dd>{text}</dd>
        </>
    );
}

function FailureFacts({ failure, choice }: { failure: Failure; choice: string }): JSX.Element {
    const { expected, observed, why, instruction, guesses, evidence } = failure;
    return (
        <div class="checks-failure">
            <dl class="verdicts-facts grow">
                <Fact label="Expected" text={expected} />
                <Fact label="Observed" text={observed} />
                <Fact label="Why" text={why} />
                <Fact label="In" text={instruction} />
                <Fact label="Not sure" text={guesses.join(' ')} />
            </dl>
            {(evidence.question ?? evidence.pins.length > 0) && (
                <EvidenceButton
                    class="button quiet square"
                    title="Show this failure"
                    aria-label={`Show this failure: expected ${expected}`}
                    choice={choice}
                    evidence={evidence}
                >
                    <AudioWaveform size={16} />
                </EvidenceButton>
            )}
        </div>
    );
}

/** What one check saw on one revision. Its failures' choices begin with `choice`. */
export function CheckDetail({ cell, choice }: { cell: Cell; choice: string }): JSX.Element {
    const { tone, words } = OUTCOMES[cell.outcome];
    return (
        <article class={`checks-detail tone-${tone}`} aria-label={cell.check}>
            <h3>
                {cell.check} <Badge tone={tone}>{words}</Badge>
            </h3>
            {cell.note && <p class="faint">{cell.note}</p>}
            <dl class="verdicts-facts">
                <Fact label="Because" text={cell.reason} />
                {cell.notes.map((note) => (
                    <Fact label="Note" text={note} />
                ))}
            </dl>
            {cell.failures.map((failure, i) => (
                <FailureFacts key={i} failure={failure} choice={`${choice}${i}`} />
            ))}
            {cell.doubts.length > 0 && (
                <Disclosure
                    summary={`Warnings (${cell.doubts.length})`}
                    open={cell.failures.length === 0 && cell.doubts.length <= FEW_DOUBTS}
                >
                    {cell.doubts.map((doubt) => (
                        <p>{doubt}</p>
                    ))}
                </Disclosure>
            )}
        </article>
    );
}
