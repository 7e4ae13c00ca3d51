import type { JSX, Ref } from 'preact';
import { useEffect, useImperativeHandle, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Editor } from './code/editor';
import type { Code, CodeHandle } from './code/types';
import './code/code-editor.css';

export type { CodeHandle, Margin, Problem } from './code/types';

/** An editor for a text that the caller holds. It fills a flex column, and has search (Ctrl+F). */
export function CodeEditor({ handle, ...code }: Code & { handle?: Ref<CodeHandle> }): JSX.Element {
    const place = useRef<HTMLDivElement>(null);
    const [editor, setEditor] = useState<Editor | null>(null);
    useEffect(() => {
        // CodeMirror is not even evaluated until an editor is wanted.
        const made = import('./code/editor').then(
            ({ Editor }) => place.current && new Editor(place.current),
        );
        void made.then(setEditor);
        return () => void made.then((old) => old?.destroy());
    }, []);
    useLayoutEffect(() => editor?.show(code));
    useImperativeHandle(handle ?? null, () => editor as CodeHandle, [editor]);
    return <div class="code-editor" ref={place} aria-busy={!editor} />;
}
