import { ArrowLeft, CornerDownLeft } from 'lucide-preact';
import type { JSX } from 'preact';
import { files } from '../../state/files';
import { useInquiry, type Asking, type Inquiry } from '../../state/inquiry';
import { work } from '../../state/work';
import { Answered } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { CommandLine } from '../../ui/CommandLine';
import { Notice } from '../../ui/Notice';
import { Panel } from '../../ui/Panel';
import { Split } from '../../ui/Split';
import { CommandForm } from './CommandForm';
import { useHelp } from './help';
import { Result } from './Result';
import { chooseCommand, draft, line, lineRefusal, run, runLine } from './state';
import './commands.css';

type Summaries = Record<string, string>;

const OVERVIEW = { command: 'help', operands: [], options: [] };

function CommandList({ commands }: { commands: Summaries }): JSX.Element {
    return (
        <div class="commands-list">
            {Object.entries(commands).map(([name, summary]) => (
                <button type="button" onClick={() => chooseCommand(name)}>
                    <code>{name}</code> <span>{summary}</span>
                </button>
            ))}
        </div>
    );
}

function Chooser({ commands }: { commands: Summaries }): JSX.Element {
    const form = draft.value;
    const help = useHelp(form?.command ?? null);
    const runExample = (example: string): void => {
        line.value = example;
        void runLine(Object.keys(commands));
    };
    const tools = form && (
        <>
            <code class="commands-name grow">{form.command}</code>
            <Button icon={ArrowLeft} kind="quiet" onClick={() => (draft.value = null)}>
                All commands
            </Button>
        </>
    );
    return (
        <Panel title="Commands" tools={tools}>
            {!form && <CommandList commands={commands} />}
            {form && !help.stale && help.answer?.json && (
                <CommandForm
                    key={form.command}
                    help={help.answer.json}
                    form={form}
                    onExample={runExample}
                />
            )}
        </Panel>
    );
}

function inquiryOf({ answer, cancelled, progress, cancel, start }: Asking): Inquiry {
    const state = answer.value ? 'answered' : cancelled.value ? 'cancelled' : 'working';
    return { answer: answer.value, stale: false, state, progress, cancel, retry: start };
}

function Console({ commands }: { commands: Summaries }): JSX.Element {
    const submit = (event: Event): void => {
        event.preventDefault();
        void runLine(Object.keys(commands));
    };
    const asking = run.value;
    const tools = (
        <form class="row grow commands-line" onSubmit={submit}>
            <input
                class="grow mono"
                aria-label="Command line"
                placeholder={`Type or paste a command, such as: sideport faults ${work.value.board}`}
                autocapitalize="off"
                spellcheck={false}
                required
                value={line.value}
                onInput={(event) => (line.value = event.currentTarget.value)}
            />
            <Button type="submit" icon={CornerDownLeft}>
                Run
            </Button>
        </form>
    );
    return (
        <Panel title="Result" tools={tools}>
            {lineRefusal.value !== null && (
                <div class="padded">
                    <Notice tone="bad">{lineRefusal.value}</Notice>
                </div>
            )}
            {asking ? (
                <Answered inquiry={inquiryOf(asking)}>
                    {(_, answer) => <Result answer={answer} />}
                </Answered>
            ) : (
                <div class="commands-welcome stack faint">
                    <h3>Every command of sideport, without a terminal</h3>
                    <p>
                        Choose a command and fill in its form, or paste a line from the manual
                        above. It runs in this page, and can read the files that you have added (
                        {files.value.size} so far).
                    </p>
                </div>
            )}
            {asking && <CommandLine command={asking.answer.value?.forms.command} />}
        </Panel>
    );
}

export function CommandsView(): JSX.Element {
    const overview = useInquiry<{ commands: Summaries }>(OVERVIEW, { urgent: true });
    const commands = overview.answer?.json?.commands ?? {};
    return (
        <Split name="Width of the commands" direction="across" percent={38}>
            <Chooser commands={commands} />
            <Console commands={commands} />
        </Split>
    );
}
