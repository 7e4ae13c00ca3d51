import type { JSX } from 'preact';
import { ROM_FOLDER } from '../../engine/protocol';
import { Notice } from '../../ui/Notice';
import { SystemRoms } from '../files/Overview';

/** A message names its file or folder first. The user never sees this one. */
const ABOUT_ROM_FOLDER = new RegExp(`(^|: )${ROM_FOLDER}: `);

/** Why the computer did not start. */
export function Failure({ message }: { message: string }): JSX.Element {
    if (!ABOUT_ROM_FOLDER.test(message)) return <Notice tone="bad">{message}</Notice>;
    return (
        <Notice tone="bad">
            <div class="stack">
                <p>
                    This needs Coleco&apos;s system ROMs, which do not come with sideport. Drop your
                    own on this page, and press Run. A ColecoVision needs only OS-7.
                </p>
                <SystemRoms />
            </div>
        </Notice>
    );
}
