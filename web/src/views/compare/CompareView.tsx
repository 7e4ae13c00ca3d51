import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useCard, type Card, type Step } from '../../state/card';
import { work, type Work } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { CommandLine } from '../../ui/CommandLine';
import { Notice } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import type { Aim } from '../../ui/sheet/camera';
import { Sheet, useSheetInquiry } from '../../ui/sheet/Sheet';
import { Split } from '../../ui/Split';
import { Tabs } from '../../ui/Tabs';
import {
    ChecksSection,
    FindingsSection,
    MarginsSection,
    PortsSection,
    type Topic,
} from '../verdicts/parts';
import { Differences, TOPICS } from './Differences';
import { chosen, usualSides, workOf, type Side } from './sides';
import { SideTools } from './SideTools';
import './compare.css';

type Shown = Topic | 'schematics';

const SECTIONS = {
    ports: PortsSection,
    checks: ChecksSection,
    findings: FindingsSection,
    margins: MarginsSection,
};

const TABS = Object.entries({ schematics: 'Schematics', ...TOPICS }).map(([name, label]) => ({
    name: name as Shown,
    label,
}));

const shown = signal<Shown>('schematics');

/** Each side's edits from where the two part, as the order of edits matters. */
function ownSteps(a: Card, b: Card): [Step[], Step[]] {
    let shared = 0;
    while (shared < a.steps.length && a.steps[shared]?.edit === b.steps[shared]?.edit) shared++;
    return [a.steps.slice(shared), b.steps.slice(shared)];
}

interface EditsProps {
    title: string;
    steps: readonly Step[];
    picked: Step | undefined;
    onPick: (step: Step) => void;
}

function Edits({ title, steps, picked, onPick }: EditsProps): JSX.Element | null {
    if (steps.length === 0) return null;
    return (
        <div class="compare-edits" role="group" aria-label={title}>
            <h3>{title}</h3>
            {steps.map((step) => (
                <button
                    type="button"
                    class="pickable"
                    title={step.edit}
                    aria-pressed={step === picked}
                    onClick={() => onPick(step)}
                >
                    {step.words}
                </button>
            ))}
        </div>
    );
}

function DrawingCommand({ card }: { card: Work }): JSX.Element {
    const inquiry = useSheetInquiry(card);
    return <CommandLine command={inquiry.stale ? undefined : inquiry.answer?.forms.command} />;
}

function Comparison({ card }: { card: Card }): JSX.Element {
    const { board } = work.value;
    const sides = chosen.value?.board === board ? chosen.value.sides : usualSides(card);
    const [a, b] = [workOf(sides[0], work.value), workOf(sides[1], work.value)];
    const [cardA, cardB] = [useCard(a), useCard(b)].map((side) => (side.stale ? null : side.card));
    const steps = cardA && cardB ? ownSteps(cardA, cardB) : null;
    const all = steps?.flat() ?? [];
    const [clicked, setClicked] = useState<Step | null>(null);
    const picked = all.find((step) => step === clicked);
    const aim = useSignal<Aim | null>(null);
    // A supply is on so many pins that its rings would hide the others.
    const supplies = card.nets.filter((net) => net.supply_volts !== null).map(({ name }) => name);
    const lit = [...new Set((picked ? [picked] : all).flatMap(({ names }) => names))].filter(
        (name) => !supplies.includes(name),
    );
    const pick = (step: Step): void => {
        setClicked(step === picked ? null : step);
        shown.value = 'schematics';
    };

    const pane = (letter: string, side: Side, own: Work, other: Work): JSX.Element => {
        const onChange = (next: Side): void => {
            chosen.value = { board, sides: letter === 'A' ? [next, sides[1]] : [sides[0], next] };
        };
        const Section = shown.value === 'schematics' ? null : SECTIONS[shown.value];
        return (
            <Panel title={letter} tools={<SideTools {...{ letter, side, card, onChange }} />}>
                {Section ? (
                    <Section card={own} against={other} />
                ) : (
                    <>
                        <Sheet
                            card={own}
                            lit={lit}
                            stays={!picked}
                            aim={aim}
                            label={`The drawing of ${letter}`}
                        />
                        <DrawingCommand card={own} />
                    </>
                )}
            </Panel>
        );
    };
    return (
        <Split name="Width of the differences" direction="across" percent={67}>
            <div class="compare-sides">
                <Tabs
                    label="What to compare"
                    tabs={TABS}
                    chosen={shown.value}
                    onChoose={(name) => (shown.value = name)}
                />
                <div
                    class={shown.value === 'schematics' ? 'compare-panes stacked' : 'compare-panes'}
                >
                    {pane('A', sides[0], a, b)}
                    {pane('B', sides[1], b, a)}
                </div>
            </div>
            <Panel title="Differences">
                <Differences a={a} b={b}>
                    {steps && all.length === 0 && cardA?.host === cardB?.host && (
                        <Notice tone="plain">
                            A and B are the same, so there is nothing to compare yet. Choose another
                            revision or computer for one of them, or edit the card under Card and
                            come back.
                        </Notice>
                    )}
                    <Edits
                        title="Edits only in A"
                        steps={steps?.[0] ?? []}
                        picked={picked}
                        onPick={pick}
                    />
                    <Edits
                        title="Edits only in B"
                        steps={steps?.[1] ?? []}
                        picked={picked}
                        onPick={pick}
                    />
                </Differences>
            </Panel>
        </Split>
    );
}

export function CompareView(): JSX.Element {
    const described = useCard();
    if (described.card && !described.stale) return <Comparison card={described.card} />;
    return (
        <Panel title="Compare">
            <Answered inquiry={described}>{() => null}</Answered>
        </Panel>
    );
}
