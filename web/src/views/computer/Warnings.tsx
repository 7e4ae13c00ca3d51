// What the user should know before going on with a running computer.
import { computed, effect } from '@preact/signals';
import type { JSX } from 'preact';
import { isOn, moment } from '../../state/session/connection';
import { answerLongWayBack, breakpointRefusal, isLongWayBack } from '../../state/session/session';
import { outdated, refusal, restart } from '../../state/session/session';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { canSave, saveImage } from './SaveMenu';

const hasWritten = computed(() => moment.value?.state.media.some(({ changed }) => changed));

// All other work survives a reload.
effect(() => {
    if (!hasWritten.value) return;
    const askFirst = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', askFirst);
    return () => removeEventListener('beforeunload', askFirst);
});

function Outdated(): JSX.Element {
    return (
        <Notice tone="warn">
            <div class="row">
                <p class="grow">
                    You have changed {outdated.value.join(', ')}. The computer still runs with the
                    old version.
                </p>
                <Button onClick={() => void restart()}>Restart with the new</Button>
            </div>
        </Notice>
    );
}

function Written(): JSX.Element {
    const media = moment.value?.state.media ?? [];
    const notice = (file: string, index: number): JSX.Element => (
        <Notice key={index} tone="plain">
            <div class="row">
                <p class="grow">
                    The software has written to {file}. That is lost when the computer restarts.
                </p>
                <Button disabled={!canSave.value} onClick={() => void saveImage(media, index)}>
                    Save a copy
                </Button>
            </div>
        </Notice>
    );
    return <>{media.map(({ file, changed }, index) => changed && notice(file, index))}</>;
}

function LongWayBack(): JSX.Element {
    const seconds = Math.ceil((moment.value?.backMs ?? 0) / 1000);
    return (
        <Notice tone="warn">
            <div class="row">
                <p class="grow">
                    A step back repeats the whole run, which may take {seconds} seconds. Only
                    switching off can cancel it.
                </p>
                <Button onClick={() => answerLongWayBack(true)}>Go back</Button>
                <Button onClick={() => answerLongWayBack(false)}>Stay here</Button>
            </div>
        </Notice>
    );
}

export function Warnings(): JSX.Element {
    return (
        <div class="computer-warnings" role="status" aria-label="Warnings">
            {isOn.value && (
                <>
                    {outdated.value.length > 0 && <Outdated />}
                    {hasWritten.value && <Written />}
                    {isLongWayBack.value && <LongWayBack />}
                    {breakpointRefusal.value && (
                        <Notice tone="warn">
                            Your breakpoints will not work until you remove or switch off this one:{' '}
                            {breakpointRefusal.value}
                        </Notice>
                    )}
                    {refusal.value && <Notice tone="warn">{refusal.value}</Notice>}
                </>
            )}
        </div>
    );
}
