// CodeMirror, kept equal to what a CodeEditor is given.
import { defaultKeymap, history, historyField, historyKeymap } from '@codemirror/commands';
import { setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { highlightSelectionMatches, openSearchPanel, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Text } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, type ViewUpdate } from '@codemirror/view';
import { LANGUAGES } from './languages';
import { DEBUG_MARGIN, PLAIN_MARGIN, lineMove, margin } from './margin';
import type { Code, CodeHandle, Problem } from './types';

/** Tab is left to the browser, so that the keyboard can leave; Ctrl+Enter is left to the view. */
const KEYS = keymap.of([
    ...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'),
    ...historyKeymap,
    ...searchKeymap,
]);

const NO_PROBLEMS: readonly Problem[] = [];
const marginSlot = new Compartment();

/** The last state of each file that has been shown, by its name. */
const shelf = new Map<string, EditorState>();

function spanOf(doc: Text, line: number, column?: number | null): { from: number; to: number } {
    const { from, to, text } = doc.line(Math.min(line, doc.lines));
    return { from: column ? Math.min(from + column - 1, to) : to - text.trimStart().length, to };
}

export class Editor implements CodeHandle {
    private readonly view: EditorView;
    private code: Code | null = null;
    /** What the view holds, to compare without spelling it out. */
    private text = '';
    private visit: number | null = null;

    constructor(parent: HTMLElement) {
        this.view = new EditorView({ parent });
    }

    show(code: Code): void {
        const { view } = this;
        const isSame = code.name === this.code?.name && code.text === this.text;
        const old = isSame ? this.code : null;
        if (!isSame) this.open(code);
        this.code = code;
        if (code.margin && code.margin !== old?.margin)
            view.dispatch({ effects: marginSlot.reconfigure(margin.of(code.margin)) });
        if (code.problems !== old?.problems) this.mark(code.problems ?? NO_PROBLEMS);
        const current = code.margin?.current;
        if (current && (!old || current.visit !== this.visit)) {
            this.visit = current.visit;
            const { from } = spanOf(view.state.doc, current.line, 1);
            view.dispatch({ effects: EditorView.scrollIntoView(from, { yMargin: 48 }) });
        }
    }

    goTo(line: number, column?: number | null): void {
        const anchor = spanOf(this.view.state.doc, line, column).from;
        const effects = EditorView.scrollIntoView(anchor, { y: 'center' });
        this.view.dispatch({ selection: { anchor }, effects });
        this.view.focus();
    }

    search(): void {
        openSearchPanel(this.view);
    }

    destroy(): void {
        this.shelve();
        this.view.destroy();
    }

    private shelve(): void {
        if (this.code) shelf.set(this.code.name, this.view.state);
    }

    private open(code: Code): void {
        this.shelve();
        const shelved = shelf.get(code.name);
        const known = shelved?.doc.toString() === code.text ? shelved : null;
        const extensions = [
            history(),
            known ? historyField.init(() => known.field(historyField)) : [],
            KEYS,
            LANGUAGES[code.language],
            code.margin ? [DEBUG_MARGIN, marginSlot.of([])] : PLAIN_MARGIN,
            highlightActiveLine(),
            highlightSelectionMatches(),
            EditorState.tabSize.of(8),
            EditorView.contentAttributes.of({ 'aria-label': code.name, tabindex: '0' }),
            EditorView.updateListener.of((update) => this.hear(update)),
            EditorView.domEventHandlers({ blur: () => this.code?.onBlur?.() }),
        ];
        const selection = known?.selection ?? { anchor: 0 };
        this.text = code.text;
        this.view.setState(EditorState.create({ doc: code.text, selection, extensions }));
        this.view.dispatch({ scrollIntoView: true });
    }

    private hear({ docChanged, startState, changes, state }: ViewUpdate): void {
        if (!docChanged) return;
        this.text = state.doc.toString();
        this.code?.onChange(this.text, lineMove(startState.doc, changes, state.doc));
    }

    private mark(problems: readonly Problem[]): void {
        const { state } = this.view;
        const marks = problems.map(({ line, column, message, severity }): Diagnostic => {
            return { ...spanOf(state.doc, line, column), message, severity };
        });
        this.view.dispatch(setDiagnostics(state, marks));
    }
}
