// What other views may use of the verdicts.
import type { JSX } from 'preact';
import { useInquiry } from '../../state/inquiry';
import { aboutCard, type Work } from '../../state/work';
import { Answered } from '../../ui/Answered';

export interface SectionProps {
    card: Work;
    /** What differs from this card is marked. */
    against?: Work | null;
}

function section(command: string): (props: SectionProps) => JSX.Element {
    return function Section({ card }) {
        const inquiry = useInquiry(aboutCard(command, {}, card));
        return <Answered inquiry={inquiry}>{(_, { forms }) => <pre>{forms.text}</pre>}</Answered>;
    };
}

export const PortsSection = section('ports');
export const ChecksSection = section('check');
export const FindingsSection = section('lint');
export const MarginsSection = section('timing');
