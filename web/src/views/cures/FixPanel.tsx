import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useInquiry } from '../../state/inquiry';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { Assumptions, Disclosure } from '../../ui/Disclosure';
import { Field } from '../../ui/Field';
import { Advice, Conclusion, type Saying } from '../../ui/Sayings';
import { CheckChoice, checkOptions } from './CheckChoice';
import { CurePanel } from './CurePanel';
import { Fixes, type Fix } from './Fixes';
import { aboutPlan } from './state';

interface Repair {
    verdict: Saying;
    advice?: Saying[];
    fixes: Fix[];
    failures: { check: string; expected: string; observed: string }[];
    could_pass?: string;
    assumptions: string[];
}

interface Goal {
    checks: readonly string[] | null;
    ports: string;
    effort: string;
}

const USUAL_GOAL: Goal = { checks: null, ports: '', effort: '1' };

function goalOptions({ checks, ports, effort }: Goal): string[] {
    return [
        ...checkOptions(checks),
        ...(ports.trim() ? [`ports=${ports.trim()}`] : []),
        ...(effort === USUAL_GOAL.effort ? [] : [`effort=${effort}`]),
    ];
}

function GoalForm({ goal, onSearch }: { goal: Goal; onSearch: (goal: Goal) => void }): JSX.Element {
    const [draft, setDraft] = useState(goal);
    const submit = (event: Event): void => {
        event.preventDefault();
        onSearch(draft);
    };
    return (
        <form class="stack" onSubmit={submit}>
            <CheckChoice
                chosen={draft.checks}
                onChoose={(checks) => setDraft({ ...draft, checks })}
            />
            <div class="cures-fields">
                <Field label="Answer only at ports">
                    <input
                        placeholder="such as 40-4F"
                        value={draft.ports}
                        onInput={(event) =>
                            setDraft({ ...draft, ports: event.currentTarget.value })
                        }
                    />
                </Field>
                <Field label="Effort">
                    <select
                        value={draft.effort}
                        onChange={(event) =>
                            setDraft({ ...draft, effort: event.currentTarget.value })
                        }
                    >
                        <option value="1">1 (usual)</option>
                        <option value="10">10</option>
                        <option value="100">100 (slow)</option>
                    </select>
                </Field>
                <Button type="submit">Search</Button>
            </div>
        </form>
    );
}

function Failures({ failures }: Pick<Repair, 'failures'>): JSX.Element {
    return (
        <>
            {failures.map(({ check, expected, observed }) => (
                <div class="cures-card">
                    <h3>{check} still fails</h3>
                    <p>
                        <span class="faint">Expected:</span> {expected}
                    </p>
                    <p>
                        <span class="faint">Observed:</span> {observed}
                    </p>
                </div>
            ))}
        </>
    );
}

export function FixPanel(): JSX.Element {
    const [goal, setGoal] = useState(USUAL_GOAL);
    const inquiry = useInquiry<Repair>(aboutPlan('fix', goalOptions(goal)));
    const search = (next: Goal): void => {
        if (JSON.stringify(next) === JSON.stringify(goal)) inquiry.retry();
        setGoal(next);
    };
    const checks = goal.checks ? `pass ${goal.checks.join(', ')}` : 'pass every check';
    const ports = goal.ports.trim() && `, and answer only at ${goal.ports}`;
    const show = (repair: Repair): JSX.Element => (
        <div class="stack padded">
            <Conclusion {...repair.verdict} />
            <Advice advice={repair.advice?.filter(({ tone }) => tone !== 'plain')} />
            <Failures failures={repair.failures} />
            {repair.could_pass && (
                <Button
                    onClick={() =>
                        setGoal({ ...goal, checks: repair.could_pass?.split(',') ?? null })
                    }
                >
                    Search for the other checks alone
                </Button>
            )}
            <Fixes key={JSON.stringify(repair.fixes)} fixes={repair.fixes} stale={inquiry.stale} />
            <Advice advice={repair.advice?.filter(({ tone }) => tone === 'plain')} />
            <Assumptions sentences={repair.assumptions} />
        </div>
    );
    return (
        <CurePanel title="Fix" inquiry={inquiry}>
            <div class="cures-goal">
                <Disclosure summary={`Goal: ${checks}${ports}`}>
                    <GoalForm key={goal.checks?.join()} goal={goal} onSearch={search} />
                </Disclosure>
            </div>
            <Answered inquiry={inquiry}>{show}</Answered>
        </CurePanel>
    );
}
