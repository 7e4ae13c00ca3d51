import type { JSX } from 'preact';
import { spellValue, type Range, type Stretch } from './range';

const MOST_LABELS = 8;

/** The values that were searched, on a logarithmic scale. */
export function RangeScale({ range }: { range: Range }): JSX.Element {
    const { from, to } = range.searched;
    const percent = (value: number): number => (100 * Math.log(value / from)) / Math.log(to / from);
    const span = ({ min, max }: Stretch): Record<string, string> => ({
        left: `${percent(min ?? from)}%`,
        right: `${100 - percent(max ?? to)}%`,
    });
    const first = Math.ceil(Math.log10(from) - 1e-9);
    const count = Math.floor(Math.log10(to) + 1e-9) - first + 1;
    const decades = Array.from({ length: count }, (_, i) => 10 ** (first + i));
    const warned = range.findings
        .filter(({ accepted, below, above }) => !accepted && (below ?? above) !== null)
        .map(({ below, above }) => ({ min: above ?? range.min, max: below ?? range.max }));
    const spell = (value: number): string => spellValue(value, range.unit);
    const limit = (value: number | null, end: number): string =>
        value === null ? `none found as far as ${spell(end)}` : spell(value);
    const at = range.present === null ? null : percent(range.present);
    return (
        <figure class="cures-scale" aria-label="Values that work">
            {range.present !== null && (
                <div class="cures-now" style={{ '--at': `${at}%` }}>
                    <span>now {spell(range.present)}</span>
                </div>
            )}
            <div class="cures-track">
                {[...(range.passes ? [range] : []), ...range.also].map((stretch) => (
                    <div class="cures-works" style={span(stretch)} />
                ))}
                {warned.map((stretch) => (
                    <div class="cures-warned" style={span(stretch)} />
                ))}
            </div>
            <div class="cures-ticks" aria-hidden="true">
                {decades.map((value, i) => (
                    <span style={{ left: `${percent(value)}%` }}>
                        {i % Math.ceil(count / MOST_LABELS) === 0 && spellValue(value, ' ')}
                    </span>
                ))}
            </div>
            <figcaption>
                <div class="cures-key faint">
                    <i class="cures-works" /> works
                    {warned.length > 0 && (
                        <>
                            <i class="cures-warned" /> with a warning
                        </>
                    )}
                    <i class="cures-track" /> fails
                    <span class="grow" />
                    {range.unit}
                </div>
                {range.passes && (
                    <dl class="cures-limits">
                        <dt>Lower limit</dt>
                        <dd>{limit(range.min, from)}</dd>
                        <dt>Upper limit</dt>
                        <dd>{limit(range.max, to)}</dd>
                    </dl>
                )}
            </figcaption>
        </figure>
    );
}
