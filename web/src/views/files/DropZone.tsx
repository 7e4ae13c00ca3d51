import { Upload } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { dropped } from '../../state/folder/gather';
import { takeIn } from '../../state/intake';
import { WHAT_TO_DROP } from './Overview';

/** The whole window. It hears a drop before any editor can, which would paste the file's text. */
export function DropZone(): JSX.Element | null {
    const [depth, setDepth] = useState(0);
    useEffect(() => {
        const listeners = new AbortController();
        const on = (
            type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
            act: (data: DataTransfer) => void,
        ): void => {
            const listener = (event: DragEvent): void => {
                if (!event.dataTransfer?.types.includes('Files')) return;
                event.preventDefault();
                event.stopPropagation();
                act(event.dataTransfer);
            };
            addEventListener(type, listener, { capture: true, signal: listeners.signal });
        };
        on('dragenter', () => setDepth((old) => old + 1));
        on('dragleave', () => setDepth((old) => Math.max(old - 1, 0)));
        on('dragover', (data) => (data.dropEffect = 'copy'));
        on('drop', (data) => {
            setDepth(0);
            void takeIn(dropped(data));
        });
        return () => listeners.abort();
    }, []);
    return depth === 0 ? null : (
        <div class="files-veil">
            <div class="files-target">
                <Upload size={36} strokeWidth={1.5} />
                <b>Drop it here</b>
                <span>{WHAT_TO_DROP}</span>
                <span>Nothing leaves this computer.</span>
            </div>
        </div>
    );
}
