import { Activity, Download } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Answer } from '../../engine/ask';
import type { Files } from '../../engine/protocol';
import { files } from '../../state/files';
import { showEvidence } from '../../state/focus';
import { changeWork } from '../../state/work';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Badge, Notice } from '../../ui/Notice';
import { Tabs } from '../../ui/Tabs';
import { toastRefusal } from '../../ui/Toasts';
import { hasOption, splitOption, useHelp } from './help';
import { shownForm } from './state';

const MOST_SHOWN = 100_000;

const FORMS = [
    { name: 'text', label: 'Report' },
    { name: 'json', label: 'JSON' },
] as const;

function WrittenFiles({ written }: { written: Files }): JSX.Element {
    const isKept = [...written].every(([path, bytes]) => files.value.get(path) === bytes);
    const replaces = [...written.keys()].some((path) => files.value.has(path));
    return (
        <div class="commands-bar" role="group" aria-label="Files written">
            <span class="faint">It wrote</span>
            {[...written].map(([path, bytes]) => (
                <Button
                    icon={Download}
                    title={`Save this file of ${bytes.length} bytes`}
                    onClick={() => download(path.split('/').at(-1) ?? path, bytes)}
                >
                    {path}
                </Button>
            ))}
            <Button
                kind="quiet"
                title="Later commands can then read what this one wrote"
                disabled={isKept}
                onClick={() => toastRefusal(changeWork((same) => same, [...written]))}
            >
                {isKept ? 'Among my files' : replaces ? 'Replace in my files' : 'Add to my files'}
            </Button>
        </div>
    );
}

function WaveformButton({ answer: { question, written, forms } }: { answer: Answer }): JSX.Element {
    const help = useHelp(question.command);
    if (help.stale || !help.answer?.json || !hasOption(help.answer.json, 'recording')) return <></>;
    const options = question.options.filter((option) => !written.has(splitOption(option)[1]));
    const scene = { title: forms.command ?? '', question: { ...question, options } };
    return (
        <Button icon={Activity} onClick={() => showEvidence([], scene)}>
            Show the waveform
        </Button>
    );
}

export function Result({ answer }: { answer: Answer }): JSX.Element {
    const form = shownForm.value;
    const whole = answer.forms[form] ?? '';
    const name = `${answer.question.command}.${form === 'json' ? 'json' : 'txt'}`;
    const isCut = whole.length > MOST_SHOWN;
    return (
        <>
            <div class="commands-bar commands-forms">
                <Tabs
                    label="Form"
                    tabs={FORMS}
                    chosen={form}
                    onChoose={(next) => (shownForm.value = next)}
                />
                {answer.status === 'card failed' ? (
                    <Badge tone="bad">The card failed: exit status 1</Badge>
                ) : (
                    <Badge tone="plain">Exit status 0</Badge>
                )}
                <span class="grow" />
                <WaveformButton answer={answer} />
                <Button icon={Download} onClick={() => download(name, whole)}>
                    Save {name}
                </Button>
            </div>
            {answer.written.size > 0 && <WrittenFiles written={answer.written} />}
            {answer.forms.messages && <Notice tone="warn">{answer.forms.messages.trim()}</Notice>}
            {isCut && (
                <Notice tone="plain">
                    Only the first {MOST_SHOWN} of {whole.length} characters are shown. Save it to
                    read them all.
                </Notice>
            )}
            <pre class="commands-report" role="document" aria-label="Output" tabIndex={0}>
                {whole.slice(0, MOST_SHOWN)}
            </pre>
        </>
    );
}
