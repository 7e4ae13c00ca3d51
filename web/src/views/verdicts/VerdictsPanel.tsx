import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { prepareChanges, work } from '../../state/work';
import { Panel } from '../../ui/Panel';
import { Tabs } from '../../ui/Tabs';
import { FixButton, RangeButton } from '../cures/CureButtons';
import { ChecksSection } from './checks/ChecksSection';
import { FindingsSection } from './FindingsSection';
import { MarginsSection } from './MarginsSection';
import { PortsSection } from './ports/PortsSection';
import { ifCurrent, surveyAhead, useChecks, useVerdicts, type Topic } from './questions';
import { SaveReport } from './SaveReport';
import type { SectionProps } from './Section';
import { VerdictBadge } from './VerdictBadge';

/** From this height there is room for the next section too. */
const ROOM_FOR_TWO_PX = 860;

const TOPICS: { name: Topic; title: string; View: (props: SectionProps) => JSX.Element }[] = [
    { name: 'ports', title: 'Ports', View: PortsSection },
    {
        name: 'checks',
        title: 'Checks',
        View: (props) => <ChecksSection {...props} everyRevision />,
    },
    { name: 'findings', title: 'Findings', View: FindingsSection },
    { name: 'margins', title: 'Margins', View: MarginsSection },
];

const opened = signal<Topic>('ports');

function Summary({ card, against = null }: SectionProps): JSX.Element {
    const now = useVerdicts(card);
    const before = useVerdicts(against, false);
    const tabs = TOPICS.map(({ name, title }) => {
        const was = ifCurrent(before[name].verdict?.brief, now[name], before[name]);
        const label = (
            <span class="verdicts-tile" aria-busy={now[name].state === 'working'}>
                <b>{title}</b> <VerdictBadge {...now[name]} />{' '}
                {against && <small>{was && `without edits: ${was}`}</small>}
            </span>
        );
        return { name, label };
    });
    return (
        <div class="verdicts-summary">
            <Tabs
                label="Verdicts"
                tabs={tabs}
                chosen={opened.value}
                onChoose={(name) => (opened.value = name)}
            />
        </div>
    );
}

function Sections(props: SectionProps): JSX.Element {
    const box = useRef<HTMLDivElement>(null);
    const [count, setCount] = useState(1);
    useLayoutEffect(() => {
        const measure = (): void =>
            setCount((box.current?.clientHeight ?? 0) < ROOM_FOR_TWO_PX ? 1 : 2);
        const observer = new ResizeObserver(measure);
        if (box.current) observer.observe(box.current);
        return () => observer.disconnect();
    }, []);
    const first = TOPICS.findIndex(({ name }) => name === opened.value);
    return (
        <div ref={box} class="verdicts-sections">
            {TOPICS.slice(first, first + count).map(({ name, View }) => (
                <View key={name} {...props} />
            ))}
        </div>
    );
}

export function VerdictsPanel(): JSX.Element {
    const card = work.value;
    const against = useMemo(() => (card.edits.length > 0 ? { ...card, edits: [] } : null), [card]);
    useLayoutEffect(() => prepareChanges(surveyAhead), []);
    const tools = (
        <>
            <span class="grow" />
            <FixButton />
            <RangeButton />
            <SaveReport checks={useChecks(card)} />
        </>
    );
    return (
        <Panel title="Verdicts" tools={tools}>
            <Summary card={card} against={against} />
            <Sections card={card} against={against} />
        </Panel>
    );
}
