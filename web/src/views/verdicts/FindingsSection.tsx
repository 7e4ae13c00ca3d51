import type { JSX } from 'preact';
import { Notice } from '../../ui/Notice';
import { Notices } from './Notices';
import { ifCurrent, useFindings } from './questions';
import { Section, type SectionProps } from './Section';

export function FindingsSection({ card, against = null }: SectionProps): JSX.Element {
    const inquiry = useFindings(card);
    const other = useFindings(against);
    const { findings } = inquiry;
    return (
        <Section title="Findings" card={card} inquiry={inquiry} verdict={findings?.verdict}>
            {(json) => (
                <>
                    {'not_judged' in json && (
                        <Notice tone="doubt">
                            The checks could not be run, so only the wiring was looked at. Not
                            judged: {json.not_judged.join('; ')}.
                        </Notice>
                    )}
                    <Notices
                        notices={findings?.notices ?? []}
                        before={ifCurrent(other.findings?.notices, inquiry, other)}
                    />
                </>
            )}
        </Section>
    );
}
