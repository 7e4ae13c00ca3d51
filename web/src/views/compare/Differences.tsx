// The verdicts of two cards in rows. Only answers that are both current are held against each other.
import type { ComponentChildren, JSX } from 'preact';
import type { Work } from '../../state/work';
import { Disclosure } from '../../ui/Disclosure';
import { Badge, SEVERITY_TONES, type Tone } from '../../ui/Notice';
import {
    ifCurrent,
    OUTCOMES,
    useChecks,
    useFindings,
    useMargins,
    useSurvey,
    useVerdicts,
    VerdictBadge,
    type ChipUse,
    type Topic,
} from '../verdicts/parts';

interface Value {
    text: string;
    tone: Tone;
}

/** By each row's name. Undefined while it is not known. */
type Values = Map<string, Value> | undefined;

export const TOPICS: Record<Topic, string> = {
    ports: 'Ports',
    checks: 'Checks',
    findings: 'Findings',
    margins: 'Margins',
};

const LISTS: { topic: Topic; title: string; absent: string }[] = [
    { topic: 'ports', title: 'Addresses', absent: 'none found' },
    { topic: 'checks', title: 'Checks', absent: 'not run' },
    { topic: 'findings', title: 'Findings', absent: 'not found' },
    { topic: 'margins', title: 'Margins at worst', absent: 'not measured' },
];

const MARGIN_TONES = { fails: 'bad', at_risk: 'warn', met: 'good' } as const;
const MOST_ROWS = 100;

/** A row for each chip and kind of cycle. Patterns may overlap, so they stand side by side. */
function decoding(uses: readonly ChipUse[]): Map<string, Value> {
    const rows = new Map<string, Value>();
    for (const { ref, space, access, unsure, low, high } of uses) {
        const name = `${ref}, ${space === 'io' ? 'port' : 'memory'} ${access}`;
        const lines = `${/[01]/.test(high) ? `A15-A8 ${high}, ` : ''}A7-A0 ${low}`;
        const { text, tone = 'plain' } = rows.get(name) ?? {};
        rows.set(name, {
            text: `${text ? `${text}; ` : ''}${unsure ? 'perhaps ' : ''}${lines}`,
            tone: unsure ? 'doubt' : tone,
        });
    }
    return rows;
}

function useValues(card: Work): Record<Topic, Values> {
    const survey = useSurvey(card);
    const uses = ifCurrent(survey.answer?.json?.chips, survey);
    const checks = useChecks(card);
    const findings = useFindings(card);
    const margins = useMargins(card);
    const timing = ifCurrent(margins.answer?.json, margins);
    const cells = ifCurrent(checks.own?.cells, checks)?.map(
        ({ check, outcome }): [string, Value] => [
            check,
            { text: OUTCOMES[outcome].result, tone: OUTCOMES[outcome].tone },
        ],
    );
    const notices = ifCurrent(findings.findings?.notices, findings)?.map(
        ({ text, severity, accepted }): [string, Value] => [
            text,
            accepted
                ? { text: 'accepted', tone: 'plain' }
                : { text: severity, tone: SEVERITY_TONES[severity] },
        ],
    );
    const slacks = timing?.rows.map(({ index, signal, rule, state }): [string, Value] => [
        `${signal} ${rule}`,
        { text: `${timing.checks[index]?.worst_slack_ns ?? '?'} ns`, tone: MARGIN_TONES[state] },
    ]);
    return {
        ports: uses && decoding(uses),
        checks: cells && new Map(cells),
        findings: notices && new Map(notices),
        margins: slacks && new Map(slacks),
    };
}

function Table({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
    return (
        <table class="compare-table" aria-label={title}>
            <thead>
                <tr>
                    <th scope="col">{title}</th>
                    <th scope="col">A</th>
                    <th scope="col">B</th>
                </tr>
            </thead>
            <tbody>{children}</tbody>
        </table>
    );
}

function Lists({
    sides,
    wanted,
}: {
    sides: Record<Topic, Values>[];
    wanted: 'differ' | 'agree';
}): JSX.Element {
    const list = ({ topic, title, absent }: (typeof LISTS)[number]): ComponentChildren => {
        const [a, b] = sides.map((side) => side[topic]);
        if (!a || !b) return wanted === 'differ' && <p class="faint">{title}: not compared.</p>;
        const names = [...new Set([...a.keys(), ...b.keys()])].filter(
            (name) => (a.get(name)?.text === b.get(name)?.text) === (wanted === 'agree'),
        );
        if (names.length === 0)
            return wanted === 'differ' && <p class="faint">{title}: no difference.</p>;
        return (
            <Table title={`${title} that ${wanted}`}>
                {names.slice(0, MOST_ROWS).map((name) => (
                    <tr>
                        <th scope="row">{name}</th>
                        {[a.get(name), b.get(name)].map((value) => (
                            <td>
                                {value ? (
                                    <Badge tone={value.tone}>{value.text}</Badge>
                                ) : (
                                    <span class="faint">{absent}</span>
                                )}
                            </td>
                        ))}
                    </tr>
                ))}
                {names.length > MOST_ROWS && (
                    <tr>
                        <td colSpan={3}>
                            There are {names.length - MOST_ROWS} more, under {TOPICS[topic]}.
                        </td>
                    </tr>
                )}
            </Table>
        );
    };
    return <>{LISTS.map(list)}</>;
}

export function Differences({
    a,
    b,
    children,
}: {
    a: Work;
    b: Work;
    children: ComponentChildren;
}): JSX.Element {
    const verdicts = [useVerdicts(a), useVerdicts(b)];
    const sides = [useValues(a), useValues(b)];
    const isBusy = verdicts.some((side) =>
        Object.values(side).some(({ state }) => state === 'working'),
    );
    return (
        <div class="stack padded" aria-busy={isBusy}>
            <Table title="Verdicts">
                {(Object.keys(TOPICS) as Topic[]).map((topic) => (
                    <tr>
                        <th scope="row">{TOPICS[topic]}</th>
                        {verdicts.map((side) => (
                            <td>
                                <VerdictBadge {...side[topic]} />
                            </td>
                        ))}
                    </tr>
                ))}
            </Table>
            {children}
            <Lists sides={sides} wanted="differ" />
            <Disclosure summary="What is the same on both">
                <Lists sides={sides} wanted="agree" />
            </Disclosure>
        </div>
    );
}
