// Breakpoints, line numbers, addresses, and the line that runs next.
import { Facet, type ChangeDesc, type Extension, type Text } from '@codemirror/state';
import {
    Decoration,
    EditorView,
    GutterMarker,
    gutter,
    keymap,
    lineNumbers,
} from '@codemirror/view';
import type { LineMove, Margin } from './types';

export const margin = Facet.define<Margin, Margin | undefined>({ combine: ([first]) => first });

class Marker extends GutterMarker {
    constructor(
        override readonly elementClass: string,
        private readonly text: string,
    ) {
        super();
    }

    override eq(other: Marker): boolean {
        return other.elementClass === this.elementClass && other.text === this.text;
    }

    override toDOM(): Node {
        return document.createTextNode(this.text);
    }
}

function toggleAt(view: EditorView, position: number): boolean {
    const shown = view.state.facet(margin);
    shown?.onToggle(view.state.doc.lineAt(position).number);
    return shown !== undefined;
}

const domEventHandlers = {
    mousedown: (view: EditorView, { from }: { from: number }) => toggleAt(view, from),
};

function column(name: string, mark: (shown: Margin, line: number) => Marker): Extension {
    return gutter({
        class: name,
        domEventHandlers,
        lineMarker(view, { from }) {
            const shown = view.state.facet(margin);
            return shown ? mark(shown, view.state.doc.lineAt(from).number) : null;
        },
        lineMarkerChange: ({ state, startState }) =>
            state.facet(margin) !== startState.facet(margin),
    });
}

const currentLine = Decoration.line({
    class: 'code-current',
    attributes: { 'aria-current': 'step' },
});

export const PLAIN_MARGIN = lineNumbers();

export const DEBUG_MARGIN: Extension = [
    column('code-breakpoints', ({ breakpoints, current }, line) => {
        const look = `code-${breakpoints.get(line) ?? 'free'}`;
        return new Marker(current?.line === line ? `${look} code-arrow` : look, '');
    }),
    lineNumbers({ domEventHandlers }),
    column('code-notes', ({ notes }, line) => new Marker('', notes.get(line) ?? '')),
    EditorView.decorations.compute([margin, 'doc'], (state) => {
        const line = state.facet(margin)?.current?.line;
        const isThere = line && line <= state.doc.lines;
        return Decoration.set(isThere ? currentLine.range(state.doc.line(line).from) : []);
    }),
    keymap.of([{ key: 'F9', run: (view) => toggleAt(view, view.state.selection.main.head) }]),
];

/** A line goes where its first word goes, and is deleted only together with a line end. */
export function lineMove(before: Text, changes: ChangeDesc, after: Text): LineMove {
    return (number) => {
        if (number > before.lines) return null;
        const { from, to, text } = before.line(number);
        const start = to - text.trimStart().length;
        let isDeleted = false as boolean;
        changes.iterChangedRanges((first, end) => {
            isDeleted ||= first <= start && end >= to && (first < from || end > to);
        });
        return isDeleted ? null : after.lineAt(changes.mapPos(start, 1)).number;
    };
}
