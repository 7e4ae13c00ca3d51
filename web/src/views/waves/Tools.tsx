// The buttons in the panel's head.
import { signal } from '@preact/signals';
import {
    Download,
    Info,
    MoveHorizontal,
    Ruler,
    SkipBack,
    SkipForward,
    ZoomIn,
    ZoomOut,
} from 'lucide-preact';
import type { JSX } from 'preact';
import { ask, type Answer } from '../../engine/ask';
import type { Progress } from '../../engine/protocol';
import { files } from '../../state/files';
import { Working } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { Assumptions } from '../../ui/Disclosure';
import { download } from '../../ui/download';
import { Badge } from '../../ui/Notice';
import { Popover } from '../../ui/Popover';
import { savePicture } from '../../ui/SavePicture';
import { toast } from '../../ui/Toasts';
import { askWhy, canAskWhy, stepToEdge, toggleSecondCursor, visitMark, ZOOM_STEP } from './actions';
import { typedTime } from './format';
import type { RunJson } from './marks';
import { rows, selected } from './rows';
import { secondCursor, setSpan, span, take, EVERYTHING, zoom, type Take } from './view';

const NAME = 'waveform';
const MOST_LISTED = 30;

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

function About({
    json,
    shown,
    close,
}: {
    json: RunJson;
    shown: Take;
    close: () => void;
}): JSX.Element {
    const findings = shown.marks.filter(({ tone }) => tone !== 'plain');
    return (
        <div class="stack padded">
            <h3>{shown.recording.title}</h3>
            {findings.length === 0 && <p>This run met no error and no warning.</p>}
            {findings.slice(0, MOST_LISTED).map((mark) => (
                <button
                    type="button"
                    class="waves-finding"
                    onClick={() => {
                        visitMark(mark);
                        close();
                    }}
                >
                    <Badge tone={mark.tone}>{mark.label}</Badge> {mark.text}
                </button>
            ))}
            {findings.length > MOST_LISTED && <p>The command line lists all {findings.length}.</p>}
            <Assumptions sentences={json.assumptions ?? []} />
        </div>
    );
}

/** `answer` is null unless it is current. */
export function Tools({ answer }: { answer: Answer<RunJson> | null }): JSX.Element {
    const json = answer?.json;
    const shown = json ? take.value : null;
    const lane = selected.value?.lane;
    return (
        <fieldset class="waves-tools" disabled={!shown}>
            <Button icon={SkipBack} label="Previous edge" onClick={() => stepToEdge(-1)} />
            <Button icon={SkipForward} label="Next edge" onClick={() => stepToEdge(1)} />
            <Button
                icon={Ruler}
                label="Second cursor"
                aria-pressed={secondCursor.value !== null}
                onClick={toggleSecondCursor}
            />
            <Button
                kind="quiet"
                disabled={!canAskWhy(lane)}
                onClick={askWhy}
                title={`Why did ${lane?.name ?? 'this'} change? Or double-click any edge.`}
            >
                Why?
            </Button>
            <hr />
            <Button icon={ZoomOut} label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
            <Button icon={ZoomIn} label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
            <Button
                icon={MoveHorizontal}
                label="Show the whole run"
                onClick={() => setSpan(EVERYTHING)}
            />
            <hr />
            <Popover icon={Info} label="Findings and assumptions">
                {(close) => json && shown && <About json={json} shown={shown} close={close} />}
            </Popover>
            <Popover icon={Download} label="Save the waveform" disabled={saving.value !== null}>
                {(close) => shown && <SaveMenu shown={shown} close={close} />}
            </Popover>
        </fieldset>
    );
}
