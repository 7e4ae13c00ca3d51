import type { JSX } from 'preact';
import { Badge, type Tone } from '../../ui/Notice';
import type { Margin, MarginRow, Step, Timing } from './answers';
import { useChoice } from './choice';
import { EvidenceButton, NoWaveform } from './EvidenceButton';
import { Notices } from './Notices';
import { ifCurrent, useMargins } from './questions';
import { Section, type SectionProps } from './Section';
import { useFirstFew } from './useFirstFew';
import './margins.css';

const LOOKS: Record<MarginRow['state'], { tone: Tone; rank: number; word?: string }> = {
    fails: { tone: 'bad', rank: 0, word: 'fails' },
    at_risk: { tone: 'warn', rank: 1, word: 'at risk' },
    met: { tone: 'good', rank: 2 },
};

function ns(time: number): string {
    return time.toFixed(2);
}

/** Slacks run from 1 ns to thousands, and the small ones matter. */
function length(time: number): number {
    return Math.sign(time) * Math.log1p(Math.abs(time));
}

function Bar({ margin, all }: { margin: Margin; all: Margin[] }): JSX.Element {
    const least = length(all.reduce((low, { worst_slack_ns }) => Math.min(low, worst_slack_ns), 0));
    const most = length(all.reduce((high, { slack_ns }) => Math.max(high, slack_ns), 1));
    const percent = (part: number): string => `${(100 * part) / (most - least)}%`;
    const span = (time: number): Record<string, string> => ({
        left: percent(Math.min(length(time), 0) - least),
        width: percent(Math.abs(length(time))),
    });
    return (
        <span class="margins-bar" style={{ '--zero': percent(-least) }}>
            <span style={span(margin.slack_ns)} />
            <span class="worst" style={span(margin.worst_slack_ns)} />
        </span>
    );
}

function Path({ title, steps }: { title: string; steps: Step[] }): JSX.Element {
    return (
        <table>
            <caption>{title}</caption>
            <tbody>
                {steps.map((step) => (
                    <tr>
                        <td>{step.what}</td>
                        <td class="margins-figure">{ns(step.ns)}</td>
                    </tr>
                ))}
            </tbody>
        </table>
    );
}

function Paths({ first, second, sum, remarks, evidence }: MarginRow): JSX.Element {
    return (
        <div class="margins-paths" role="group" aria-label="The two paths, at worst">
            {sum && (
                <>
                    <Path title="Must come first (slowest)" steps={first} />
                    <Path title="Must come second (fastest)" steps={second} />
                    <b>{sum}</b>
                </>
            )}
            {remarks && <p>{remarks}</p>}
            <NoWaveform evidence={evidence} />
            {evidence.question && (
                <p class="verdicts-aside">
                    The waveform has the simulated delays, and not this worst case.
                </p>
            )}
        </div>
    );
}

interface Props {
    timing: Timing;
    before: Timing | null | undefined;
}

function MarginTable({ timing: { rows, checks }, before }: Props): JSX.Element | null {
    const { id } = useChoice();
    const entries = rows.flatMap((row) =>
        checks.slice(row.index, row.index + 1).map((margin) => ({ row, margin })),
    );
    entries.sort(
        (a, b) =>
            LOOKS[a.row.state].rank - LOOKS[b.row.state].rank ||
            a.margin.worst_slack_ns - b.margin.worst_slack_ns,
    );
    const [shown, more] = useFirstFew(entries);
    const show = ({ row, margin }: (typeof entries)[number]): JSX.Element => {
        const { tone, word } = LOOKS[row.state];
        const choice = `${margin.pin} ${margin.kind}`;
        const old = before?.checks.find(
            ({ pin, kind }) => pin === margin.pin && kind === margin.kind,
        );
        const figure = (key: 'slack_ns' | 'worst_slack_ns'): JSX.Element => (
            <>
                {ns(margin[key])}
                {old && old[key] !== margin[key] && (
                    <span class="verdicts-changed">was {ns(old[key])}</span>
                )}
            </>
        );
        return (
            <tbody key={choice} class={`tone-${tone}`}>
                <tr class="margins-row">
                    <th scope="row">
                        <EvidenceButton choice={choice} evidence={row.evidence}>
                            <b>{row.signal}</b> {row.rule}{' '}
                            {word && <Badge tone={tone}>{word}</Badge>}
                            <span class="verdicts-aside">
                                against {row.against}, in {margin.cycle}
                            </span>
                        </EvidenceButton>
                        <Bar margin={margin} all={checks} />
                    </th>
                    <td class="margins-figure">{figure('slack_ns')}</td>
                    <td class="margins-figure worst">
                        {margin.assumed && '* '}
                        {figure('worst_slack_ns')}
                    </td>
                </tr>
                {id === choice && (
                    <tr>
                        <td colSpan={3}>
                            <Paths {...row} />
                        </td>
                    </tr>
                )}
            </tbody>
        );
    };
    if (entries.length === 0) return null;
    return (
        <>
            <table class="margins-table" aria-label="Margins">
                <thead>
                    <tr>
                        <th scope="col">Time to spare, in ns</th>
                        <th scope="col" class="margins-figure">
                            Simulated
                        </th>
                        <th scope="col" class="margins-figure">
                            At worst
                        </th>
                    </tr>
                </thead>
                {shown.map(show)}
            </table>
            {more}
            <p class="verdicts-aside">
                {checks.some(({ assumed }) => assumed) && '* rests on an assumed figure. '}
                The thick bar is the worst case. The bars' scale is logarithmic.
            </p>
        </>
    );
}

export function MarginsSection({ card, against = null }: SectionProps): JSX.Element {
    const inquiry = useMargins(card);
    const other = useMargins(against);
    const before = ifCurrent(other.answer?.json, inquiry, other);
    return (
        <Section
            title="Margins"
            card={card}
            inquiry={inquiry}
            verdict={inquiry.answer?.json?.verdict}
        >
            {(timing) => (
                <>
                    <MarginTable timing={timing} before={before} />
                    <Notices notices={timing.notices} before={before?.notices} />
                </>
            )}
        </Section>
    );
}
