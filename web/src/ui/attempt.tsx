import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Notice } from './Notice';

/** Tries a change to the work; `done` follows if it is made. */
export type Attempt = (change: Promise<string | null>, done?: () => void) => void;

/** For a form: a way to try changes, and the library's message about the last, if it was refused. */
export function useAttempt(): [Attempt, JSX.Element | null] {
    // Each outcome draws the form again, which puts a refused tick or choice back as it was.
    const [{ message }, setOutcome] = useState<{ message: string | null }>({ message: null });
    const attempt: Attempt = (change, done) => {
        void change.then((outcome) => {
            setOutcome({ message: outcome });
            if (outcome === null) done?.();
        });
    };
    return [attempt, message === null ? null : <Notice tone="bad">{message}</Notice>];
}

/** A form's onSubmit, which is given a way to read its fields. */
export function submitting(
    act: (field: (name: string) => string) => void,
): (event: SubmitEvent) => void {
    return (event) => {
        event.preventDefault();
        const fields = new FormData(event.currentTarget as HTMLFormElement);
        act((name) => ((fields.get(name) as string | null) ?? '').trim());
    };
}
