import type { ComponentChildren, JSX } from 'preact';
import './panel.css';

interface Props {
    title: string;
    /** Stands beside the title. A `.grow` among these pushes the rest to the right. */
    tools?: ComponentChildren;
    children?: ComponentChildren;
}

/** A titled area that fills its place. Tests find it as the region of that name. */
export function Panel({ title, tools, children }: Props): JSX.Element {
    return (
        <section class="panel" aria-label={title}>
            <div class="panel-head">
                <h2>{title}</h2>
                {tools}
            </div>
            <div class="panel-body">{children}</div>
        </section>
    );
}
