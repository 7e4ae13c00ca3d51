// The command that is being written, and the one that was run. Both outlast a change of view.
import { batch, signal } from '@preact/signals';
import { runJob } from '../../engine/pool';
import type { Question } from '../../engine/protocol';
import { files } from '../../state/files';
import { Asking } from '../../state/inquiry';
import { cardOptions, planOptions, work } from '../../state/work';
import { hasOption, type Help } from './help';
import { splitLine } from './shell';

export interface Draft extends Question {
    /** The card on the bench goes before `operands` and `options`, if the command takes a board. */
    onBench: boolean;
}

/** Null while the list of commands is shown. */
export const draft = signal<Draft | null>(null);

export const line = signal('');
export const lineRefusal = signal<string | null>(null);

/** Unlike an inquiry, this is not asked again when the card or the files change. */
export const run = signal<Asking | null>(null);

export const shownForm = signal<'text' | 'json'>('text');

export function chooseCommand(command: string): void {
    draft.value = { command, operands: [], options: [], onBench: true };
}

export function benchOptions(help: Help): string[] {
    const options = [...cardOptions(work.value), ...planOptions(work.value)];
    return options.filter((option) => hasOption(help, option));
}

/** A field that was left empty gives nothing. */
export function questionOf({ command, operands, options, onBench }: Draft, help: Help): Question {
    const hasCard = onBench && help.takes_board;
    return {
        command,
        operands: [...(hasCard ? [work.value.board] : []), ...operands.filter(Boolean)],
        options: [
            ...(hasCard ? benchOptions(help) : []),
            ...options.filter((option) => !/^[^=]*=$/.test(option)),
        ],
    };
}

export function start(question: Question): void {
    run.value?.stop();
    const asking = new Asking(question, files.value, {});
    asking.start();
    batch(() => {
        run.value = asking;
        lineRefusal.value = null;
    });
}

/** Runs the line as the program would, and fills the form from it if it is one of `commands`. */
export async function runLine(commands: readonly string[]): Promise<void> {
    try {
        const words = splitLine(line.value);
        const typed = await runJob({
            files: files.value,
            urgent: true,
            work: (service) => service.readWords(words),
        });
        const options = typed.question.options.filter((option) => option !== '--json');
        const question = { ...typed.question, options };
        batch(() => {
            if (commands.includes(question.command)) draft.value = { ...question, onBench: false };
            shownForm.value = typed.json ? 'json' : 'text';
            start(question);
        });
    } catch (cause) {
        lineRefusal.value = (cause as Error).message;
    }
}
