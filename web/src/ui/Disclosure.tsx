import { ChevronRight } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import './disclosure.css';

interface Props {
    summary: ComponentChildren;
    /** At first. */
    open?: boolean;
    children: ComponentChildren;
}

/** A heading that unfolds. What is folded away is not drawn, and so asks no questions. */
export function Disclosure({ summary, open = false, children }: Props): JSX.Element {
    const [isOpen, setOpen] = useState(open);
    return (
        <details
            class="disclosure"
            open={isOpen}
            onToggle={(event) => setOpen(event.currentTarget.open)}
        >
            <summary>
                <ChevronRight size={14} />
                {summary}
            </summary>
            {isOpen && <div class="stack">{children}</div>}
        </details>
    );
}

/** An answer's "assumptions". */
export function Assumptions({ sentences }: { sentences: readonly string[] }): JSX.Element {
    return (
        <Disclosure summary={`What was assumed (${sentences.length})`}>
            <ul class="disclosure-sentences faint">
                {sentences.map((sentence) => (
                    <li>{sentence}</li>
                ))}
            </ul>
        </Disclosure>
    );
}
