// What the user should know before going on with a running computer.
import { computed, effect } from '@preact/signals';
import type { JSX } from 'preact';
import { isOn, moment } from '../../state/session/connection';
import { answerLongWayBack, isLongWayBack } from '../../state/session/session';
import { outdated, refusal, restart } from '../../state/session/session';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';

const changedMedia = computed(() =>
    (moment.value?.state.media ?? [])
        .flatMap(({ file, changed }) => (changed ? file : []))
        .join(', '),
);

// All other work survives a reload.
effect(() => {
    if (!changedMedia.value) return;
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

function LongWayBack(): JSX.Element {
    const seconds = Math.round((moment.value?.ns ?? 0) / 1e9);
    return (
        <Notice tone="warn">
            <div class="row">
                <p class="grow">
                    A step back runs all {seconds} s again, and only switching off can cancel it.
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
                    {changedMedia.value && (
                        <Notice tone="plain">
                            The software has written to {changedMedia.value}. To keep that, use the
                            Save button just above before you restart or switch off.
                        </Notice>
                    )}
                    {isLongWayBack.value && <LongWayBack />}
                    {refusal.value && <Notice tone="warn">{refusal.value}</Notice>}
                </>
            )}
        </div>
    );
}
