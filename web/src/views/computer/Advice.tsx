// Where the library advises an option or a folder, this says what to do on the page.
import type { JSX } from 'preact';
import { ROM_FOLDER } from '../../engine/protocol';
import { Notice } from '../../ui/Notice';
import { SystemRoms } from '../files/Overview';

const FOLDER_LACKS = new RegExp(`(^|: )${ROM_FOLDER}: (no such folder|missing)`);

export function Failure({ message }: { message: string }): JSX.Element {
    const lacksRoms = FOLDER_LACKS.test(message);
    return (
        <Notice tone="bad">
            {lacksRoms ? (
                <div class="stack">
                    <p>
                        This needs Coleco&apos;s system ROMs, which do not come with sideport. Drop
                        your own on this page, and press Run. A ColecoVision needs only OS-7.
                    </p>
                    <SystemRoms />
                </div>
            ) : (
                <>
                    {message}
                    {message.includes('--host') && '. Here, choose the computer in the top bar.'}
                </>
            )}
        </Notice>
    );
}

export function withRomAdvice(note: string): string {
    return note.replaceAll('give --rom-dir.', 'drop them on this page, and restart.');
}
