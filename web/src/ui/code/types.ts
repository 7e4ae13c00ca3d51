/** Lines and columns count from 1. */
export interface Problem {
    line: number;
    column: number | null;
    message: string;
    severity: 'error' | 'warning';
}

/** What a debugger adds beside the lines. */
export interface Margin {
    /** A short text for a line, such as its address. */
    notes: ReadonlyMap<number, string>;
    /** An idle breakpoint is one that cannot stop anything now. */
    breakpoints: ReadonlyMap<number, 'armed' | 'idle'>;
    /** The line that runs next. It is brought into view once for each `visit`. */
    current: { line: number; visit: number } | null;
    /** By a click in the margin, or F9. */
    onToggle: (line: number) => void;
}

/** Where a line is after an edit; null if it was deleted. */
export type LineMove = (line: number) => number | null;

export interface Code {
    /** The file's name. Each keeps its own cursor and undo, even while no editor is shown. */
    name: string;
    language: 'z80' | 'json' | 'plain';
    /** With \n line ends. Hand back at once what `onChange` gave. */
    text: string;
    onChange: (text: string, move: LineMove) => void;
    onBlur?: () => void;
    /** Give the same list until there is a new answer: the marks then follow the edits. */
    problems?: readonly Problem[];
    margin?: Margin;
}

export interface CodeHandle {
    /** Puts the cursor there, and takes the focus. */
    goTo: (line: number, column?: number | null) => void;
    search: () => void;
}
