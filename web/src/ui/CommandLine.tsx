import { Copy } from 'lucide-preact';
import type { JSX } from 'preact';
import { Button } from './Button';
import { toast } from './Toasts';
import './command-line.css';

function copy(text: string): void {
    navigator.clipboard.writeText(text).then(
        () => toast('good', 'Copied.'),
        () => toast('warn', 'The browser did not let the page copy. Select the text, and copy it.'),
    );
}

/** The foot of a view: the command that does the same, from an answer's form "command". */
export function CommandLine({ command }: { command: string | undefined }): JSX.Element {
    return (
        <div class="command-line" role="group" aria-label="The same on the command line">
            <code title={command}>{command}</code>
            <Button
                icon={Copy}
                label="Copy this command"
                disabled={!command}
                onClick={() => copy(command ?? '')}
            />
        </div>
    );
}
