import { Check } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { lit } from '../../state/focus';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { Advice, PartList, type PartLooks, type Saying } from '../../ui/Sayings';
import { Tabs } from '../../ui/Tabs';
import { toastRefusal } from '../../ui/Toasts';
import { applyEdits } from './state';

/** A card that passes already has one, with no edits. */
export interface Fix {
    edits: string[];
    safety?: string;
    steps: { edit: string; pins: string[]; text: string; details: string[] }[];
    parts?: PartLooks[];
    warnings: string[];
    advice: Saying[];
}

function Steps({ fix, stale }: { fix: Fix; stale: boolean }): JSX.Element {
    const [chosen, setChosen] = useState<number | null>(null);
    useEffect(() => {
        const steps = stale ? [] : fix.steps.filter((_, i) => (chosen ?? i) === i);
        lit.value = [...new Set(steps.flatMap(({ pins }) => pins))];
    }, [fix, chosen, stale]);
    return (
        <ol class="cures-steps" aria-label="Steps">
            <li>
                <p class="cures-step">{fix.safety}</p>
            </li>
            {fix.steps.map(({ text, details }, i) => (
                <li>
                    <button
                        type="button"
                        class="cures-step"
                        title="Light only these pins on the schematic"
                        aria-pressed={chosen === i}
                        onClick={() => setChosen(chosen === i ? null : i)}
                    >
                        <strong>{text}</strong>
                        {details.map((detail) => (
                            <span class="faint">{detail}</span>
                        ))}
                    </button>
                </li>
            ))}
        </ol>
    );
}

export function Fixes({ fixes, stale }: { fixes: readonly Fix[]; stale: boolean }): JSX.Element {
    const [chosen, setChosen] = useState('0');
    const fix = fixes[Number(chosen)];
    if (!fix) return <></>;
    const tabs = fixes.map((_, i) => ({ name: `${i}`, label: `Fix ${i + 1}` }));
    return (
        <>
            {fixes.length > 1 && (
                <Tabs label="Fixes" tabs={tabs} chosen={chosen} onChoose={setChosen} />
            )}
            {fix.warnings.map((warning) => (
                <Notice tone="warn">{warning}</Notice>
            ))}
            <Advice advice={fix.advice.filter(({ tone }) => tone !== 'plain')} />
            {fix.edits.length > 0 && (
                <>
                    <div class="row">
                        <Button
                            icon={Check}
                            kind="primary"
                            disabled={stale}
                            onClick={() => toastRefusal(applyEdits(fix.edits))}
                        >
                            Apply
                        </Button>
                        <p class="faint">Try it on the simulated card before you solder.</p>
                    </div>
                    <Steps key={chosen} fix={fix} stale={stale} />
                    <PartList parts={fix.parts ?? []} />
                </>
            )}
            <Advice advice={fix.advice.filter(({ tone }) => tone === 'plain')} />
        </>
    );
}
