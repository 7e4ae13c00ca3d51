import type { JSX } from 'preact';
import { useInquiry } from '../../state/inquiry';
import { aboutCard } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { CommandLine } from '../../ui/CommandLine';
import { Panel } from '../../ui/Panel';

export function VerdictsPanel(): JSX.Element {
    const inquiry = useInquiry(aboutCard('ports'), { urgent: true });
    return (
        <Panel title="Verdicts">
            <Answered inquiry={inquiry}>{(_, answer) => <pre>{answer.forms.text}</pre>}</Answered>
            <CommandLine command={inquiry.answer?.forms.command} />
        </Panel>
    );
}
