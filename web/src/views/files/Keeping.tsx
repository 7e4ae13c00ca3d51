// What is kept in the browser, and what has gone wrong with that.
import { Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Slot } from '../../state/storage/database';
import {
    forgetEverything,
    forgetSlot,
    isWriting,
    keeping,
    openSlot,
    otherSlots,
    refreshSlots,
} from '../../state/storage/storage';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';
import { Popover } from '../../ui/Popover';
import { toast } from '../../ui/Toasts';

const NOT_KEPT: Partial<Record<typeof keeping.value, string>> = {
    refused:
        'This browser does not let the page keep anything, as in a private window. Your work will be lost when you close or reload the page. Use Save before that.',
    full: "The browser's storage is full, so your latest changes are not kept. Delete some files here, or use Save before you close the page.",
};

const TROUBLES = {
    later: 'Work from a later release of sideport. Open it with that release.',
    broken: 'Work that is damaged, and cannot be opened.',
};

function report(action: Promise<unknown>): void {
    action.catch((cause: unknown) => toast('bad', `The browser refused. ${String(cause)}`));
}

function Sure(props: {
    text?: string;
    label?: string;
    warning: string;
    act: () => Promise<unknown>;
}): JSX.Element {
    return (
        <Popover icon={Trash2} text={props.text} label={props.label}>
            {(close) => (
                <div class="stack padded files-sure">
                    <p>{props.warning} This cannot be undone.</p>
                    <div class="row">
                        <Button kind="primary" onClick={() => report(props.act())}>
                            Yes, forget it
                        </Button>
                        <Button autofocus onClick={close}>
                            Cancel
                        </Button>
                    </div>
                </div>
            )}
        </Popover>
    );
}

function OtherWork({ slot }: { slot: Slot }): JSX.Element {
    const { head, name } = slot;
    const edits = head?.work.edits.length;
    return (
        <li class="row">
            <p class="grow">
                {head
                    ? `${head.work.board} with ${edits ?? 0} ${edits === 1 ? 'edit' : 'edits'}, from ${new Date(head.time).toLocaleString()}`
                    : TROUBLES[slot.trouble]}
            </p>
            {head && (
                <Button
                    disabled={isWriting.value || keeping.value !== 'kept'}
                    onClick={() => openSlot(name)}
                >
                    Open it
                </Button>
            )}
            <Sure
                label="Forget this work"
                warning="That work and its files will be deleted."
                act={() => forgetSlot(name)}
            />
        </li>
    );
}

export function LeftOut({ sentences }: { sentences: readonly string[] }): JSX.Element {
    return (
        <>
            {sentences.map((sentence) => (
                <Notice tone="doubt">{sentence}</Notice>
            ))}
        </>
    );
}

export function notKept(): string | undefined {
    return NOT_KEPT[keeping.value];
}

export function Keeping(): JSX.Element {
    useEffect(() => report(refreshSlots()), []);
    return (
        <>
            <p class="faint">
                This page sends nothing anywhere, and needs no network.{' '}
                {!notKept() &&
                    'Your files, edits and ROMs are kept in this browser, and are there when you come back. Clearing the browser’s data deletes them, so use Save for what matters.'}
            </p>
            {notKept() && <Notice tone="bad">{notKept()}</Notice>}
            {otherSlots.value.length > 0 && (
                <>
                    <h4>Other work in this browser</h4>
                    <ul class="files-slots stack" aria-label="Other work in this browser">
                        {otherSlots.value.map((slot) => (
                            <OtherWork key={slot.name} slot={slot} />
                        ))}
                    </ul>
                </>
            )}
            <div class="row">
                <Sure
                    text="Forget everything"
                    act={forgetEverything}
                    warning="All the files, edits and ROMs that sideport keeps in this browser will be deleted, those of saved copies of the page too. The files on your disk stay."
                />
            </div>
        </>
    );
}
