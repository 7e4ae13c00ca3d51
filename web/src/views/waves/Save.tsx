// Saving the view as a picture, and the run as a VCD. The library writes both.
import { signal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { ask } from '../../engine/ask';
import type { Progress } from '../../engine/protocol';
import { files } from '../../state/files';
import { Working } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Popover } from '../../ui/Popover';
import { savePicture } from '../../ui/SavePicture';
import { toast } from '../../ui/Toasts';
import { typedTime } from './format';
import { rows } from './rows';
import { span, type Take } from './view';

const NAME = 'waveform';

const saving = signal<AbortController | null>(null);
const progress = signal<Progress | null>(null);

/** Runs again, to write the file of `option`. */
async function make({ question }: Take, option: string, more: string[]): Promise<Uint8Array> {
    const path = `${NAME}.${option}`;
    const options = [...question.options, `${option}=${path}`, ...more];
    const { signal } = (saving.value = new AbortController());
    const onProgress = (now: Progress): void => void (progress.value = now);
    const answer = await ask({ ...question, options }, files.value, {
        urgent: true,
        signal,
        onProgress,
    }).finally(() => (saving.value = progress.value = null));
    const file = answer.written.get(path);
    if (!file) throw new Error(answer.error ?? '');
    if (answer.forms.messages) toast('warn', answer.forms.messages);
    return file;
}

async function drawView(shown: Take): Promise<string> {
    const ends = [span.value.from, span.value.to].map((end) =>
        typedTime(end - shown.recording.zero),
    );
    const lanes = rows.value.filter(({ parent }) => !parent).map(({ key }) => `lane=${key}`);
    return new TextDecoder().decode(await make(shown, 'svg', [`span=${ends.join(',')}`, ...lanes]));
}

function saveVcd(shown: Take): void {
    make(shown, 'vcd', []).then(
        (file) => download(`${NAME}.vcd`, file),
        (cause: unknown) =>
            toast('bad', `The VCD was not saved. ${cause instanceof Error ? cause.message : ''}`),
    );
}

function SaveMenu({ shown, close }: { shown: Take; close: () => void }): JSX.Element {
    const { full } = shown.recording;
    return (
        <div class="menu" onClick={close}>
            {(['png', 'svg'] as const).map((form) => (
                <Button onClick={() => void savePicture(NAME, () => drawView(shown), form)}>
                    This view as {form.toUpperCase()}
                </Button>
            ))}
            {shown.question.command !== 'replay' && (
                <Button disabled={full} onClick={() => saveVcd(shown)}>
                    {full
                        ? 'Too long for a VCD here: use the command line'
                        : 'The whole run as VCD'}
                </Button>
            )}
        </div>
    );
}

export function Saving(): JSX.Element | null {
    return (
        saving.value && (
            <Working progress={progress} cancel={() => saving.value?.abort('cancelled')} />
        )
    );
}

export function Save({ shown }: { shown: Take | null }): JSX.Element {
    return (
        <Popover icon={Download} label="Save the waveform" disabled={saving.value !== null}>
            {(close) => shown && <SaveMenu shown={shown} close={close} />}
        </Popover>
    );
}
