import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Disclosure } from '../../ui/Disclosure';
import { Tabs, type Tab } from '../../ui/Tabs';
import type { Place, Survey } from './answers';
import { Notices } from './Notices';
import { deviceRanges } from './places';
import { PortGrid } from './PortGrid';
import { ifCurrent, useSurvey } from './questions';
import { Section, type SectionProps } from './Section';

type Space = keyof Survey['map'];

const SPACES: Tab<Space>[] = [
    { name: 'io', label: 'Ports' },
    { name: 'memory', label: 'Memory, in pages of 256 bytes' },
];

function Key({
    places,
    isCompared,
}: {
    places: readonly Place[];
    isCompared: boolean;
}): JSX.Element {
    const has = (state: Place['state']): boolean => places.some((place) => place.state === state);
    const entries: [boolean, string, string, string][] = [
        [has('answers') || has('conflict'), 'answers', 'RW', 'read, write'],
        [has('conflict'), 'conflict', 'RW', 'conflict'],
        [has('may'), 'may', 'rw?', 'may answer'],
        [has('not_judged'), 'not_judged', '?', 'not judged'],
        [places.some(({ devices }) => devices.length > 0), 'hosts', '', 'computer'],
        [isCompared, 'changed', '', 'changed'],
    ];
    return (
        <ul class="ports-key" aria-label="Key">
            {entries.map(
                ([isUsed, look, letters, words]) =>
                    isUsed && (
                        <li key={look}>
                            <span class={`ports-cell ${look}`}>{letters}</span>
                            {words}
                        </li>
                    ),
            )}
        </ul>
    );
}

function Devices({
    places,
    space,
}: {
    places: readonly Place[];
    space: Space;
}): JSX.Element | null {
    const ranges = [...deviceRanges(places, space === 'memory')];
    if (ranges.length === 0) return null;
    return (
        <Disclosure summary={`The computer's devices (${ranges.length})`}>
            <dl class="verdicts-facts">
                {ranges.map(([name, runs]) => (
                    <>
                        <dt>{name}</dt>
                        <dd class="mono">{runs.join(', ')}</dd>
                    </>
                ))}
            </dl>
        </Disclosure>
    );
}

/** Where the card does the most that matters. */
function usualSpace({ io, memory = [] }: Survey['map']): Space {
    const weigh = (places: Place[]): number =>
        places.some(({ state }) => state === 'conflict')
            ? 2
            : Number(places.some(({ letters }) => letters));
    return weigh(memory) > weigh(io) ? 'memory' : 'io';
}

function Maps({
    survey,
    before,
}: {
    survey: Survey;
    before: Survey | null | undefined;
}): JSX.Element {
    const [picked, pick] = useState<Space | null>(null);
    const space = (survey.map.memory && picked) ?? usualSpace(survey.map);
    const places = survey.map[space] ?? [];
    return (
        <>
            {survey.map.memory && (
                <Tabs label="Address spaces" tabs={SPACES} chosen={space} onChoose={pick} />
            )}
            <Key places={places} isCompared={Boolean(before)} />
            <PortGrid
                label={space === 'io' ? 'Port map' : 'Memory map'}
                places={places}
                before={before?.map[space]}
            />
            <Notices notices={survey.notices} before={before?.notices} />
            <Devices places={places} space={space} />
        </>
    );
}

export function PortsSection({ card, against = null }: SectionProps): JSX.Element {
    const inquiry = useSurvey(card);
    const other = useSurvey(against, false);
    return (
        <Section
            title="Ports"
            card={card}
            inquiry={inquiry}
            verdict={inquiry.answer?.json?.verdict}
        >
            {(survey) => (
                <Maps survey={survey} before={ifCurrent(other.answer?.json, inquiry, other)} />
            )}
        </Section>
    );
}
