import { signal } from '@preact/signals';
import { ArrowLeft, CircleHelp, X } from 'lucide-preact';
import type { JSX, TargetedMouseEvent } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button } from '../../ui/Button';
import { loadManual, pageNodes, type Manual } from './pages';
import './help.css';

const LICENCES = 'licences';
const SHORTCUTS = [
    ['Workbench', 'docs/workbench.md'],
    ['Glossary', 'docs/glossary.md'],
    ['All pages', 'README.md#manual'],
    ['Licences', LICENCES],
] as const;

/** The places visited, the present one last. Empty while the help is closed. */
const trail = signal<readonly string[]>([]);

function visit(place: string): void {
    trail.value = [...trail.value, place];
}

function followLink(event: TargetedMouseEvent<HTMLElement>): void {
    const to = (event.target as Element).closest('a')?.dataset.to;
    if (!to) return;
    event.preventDefault();
    visit(to);
}

function Page({ manual, place }: { manual: Manual; place: string }): JSX.Element {
    const article = useRef<HTMLElement>(null);
    useLayoutEffect(() => {
        const [path = '', anchor = ''] = place.split('#');
        article.current?.replaceChildren(...pageNodes(manual, path));
        article.current?.focus();
        article.current?.querySelector(`[data-anchor="${anchor}"]`)?.scrollIntoView();
    }, [place]);
    return <article ref={article} tabIndex={0} onClick={followLink} />;
}

function Licences({ manual }: { manual: Manual }): JSX.Element {
    return (
        <article tabIndex={0}>
            <h1>Licences</h1>
            {manual.licences.map(([text, names]) => (
                <details key={text}>
                    <summary>{names.join(', ')}</summary>
                    <pre>{text}</pre>
                </details>
            ))}
        </article>
    );
}

function HelpDialog({ place }: { place: string }): JSX.Element {
    const dialog = useRef<HTMLDialogElement>(null);
    const [manual, setManual] = useState<Manual | null>(null);
    useEffect(() => {
        dialog.current?.showModal();
        void loadManual().then(setManual);
    }, []);
    const close = (): void => dialog.current?.close();
    return (
        <dialog
            ref={dialog}
            class="help"
            aria-label="Help"
            onClose={() => (trail.value = [])}
            onClick={(event) => event.target === dialog.current && close()}
        >
            <div class="panel-head">
                <Button
                    icon={ArrowLeft}
                    label="Back"
                    disabled={trail.value.length < 2}
                    onClick={() => (trail.value = trail.value.slice(0, -1))}
                />
                {SHORTCUTS.map(([name, to]) => (
                    <Button
                        key={to}
                        kind="quiet"
                        aria-pressed={to === place}
                        onClick={() => visit(to)}
                    >
                        {name}
                    </Button>
                ))}
                <div class="grow" />
                <Button icon={X} label="Close the help" onClick={close} />
            </div>
            {manual && place === LICENCES && <Licences manual={manual} />}
            {manual && place !== LICENCES && <Page key={place} manual={manual} place={place} />}
        </dialog>
    );
}

/** Opens the whole manual, at the page given. */
export function HelpButton({ page }: { page: string }): JSX.Element {
    const place = trail.value.at(-1);
    return (
        <>
            <Button icon={CircleHelp} label="Help" onClick={() => visit(page)} />
            {place && <HelpDialog place={place} />}
        </>
    );
}
