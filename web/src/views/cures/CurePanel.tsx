import { Download, X } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Inquiry } from '../../state/inquiry';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { download } from '../../ui/download';
import { Panel } from '../../ui/Panel';
import { closeCure } from './state';

interface Props {
    title: string;
    inquiry: Inquiry;
    children: ComponentChildren;
}

export function CurePanel({ title, inquiry, children }: Props): JSX.Element {
    const answer = inquiry.stale ? null : inquiry.answer;
    const save = (): void => download(`${title.toLowerCase()}.txt`, answer?.forms.text ?? '');
    const tools = (
        <>
            <div class="grow" />
            <Button icon={Download} kind="quiet" disabled={!answer?.json} onClick={save}>
                Save as text
            </Button>
            <Button icon={X} label="Back to the verdicts" onClick={closeCure} />
        </>
    );
    return (
        <Panel title={title} tools={tools}>
            {children}
            <CommandLine command={answer?.forms.command} />
        </Panel>
    );
}
