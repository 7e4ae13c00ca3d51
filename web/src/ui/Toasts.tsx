import { signal } from '@preact/signals';
import { X } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button } from './Button';
import { Notice, type Tone } from './Notice';
import './toasts.css';

const SHOWN_MS = 4000;

const shown = signal<{ tone: Tone; text: string } | null>(null);

/** For a message that has no better place. A bad one stays until it is closed or replaced. */
export function toast(tone: Tone, text: string): void {
    const mine = (shown.value = { tone, text });
    if (tone === 'bad') return;
    setTimeout(() => {
        if (shown.value === mine) shown.value = null;
    }, SHOWN_MS);
}

/** Shows why a change to the work was refused, if it was. */
export function toastRefusal(change: Promise<string | null>): void {
    void change.then((refusal) => {
        if (refusal !== null) toast('bad', refusal);
    });
}

export function Toasts(): JSX.Element {
    return (
        <div class="toasts" role="status">
            {shown.value && (
                <Notice tone={shown.value.tone}>
                    <div class="row">
                        <p class="grow">{shown.value.text}</p>
                        <Button icon={X} label="Close" onClick={() => (shown.value = null)} />
                    </div>
                </Notice>
            )}
        </div>
    );
}
