// Colours only. What a text means is for the library to say.
import { StreamLanguage, syntaxHighlighting, type StreamParser } from '@codemirror/language';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import type { Extension } from '@codemirror/state';
import { classHighlighter, tags } from '@lezer/highlight';
import type { Code } from './types';

const NAME = /^[a-z_.@?][\w.@?$]*/i;
const NUMBER = /^(\d\w*|[$#&][\da-fh]+\b|%[01]+\b)/i;
const STRING = /^("([^"\\]|\\.)*"?|'[^']*')/;
const REGISTER = /^(af'?|bc|de|hl|sp|i[xy][hl]?|n[zc]|p[oe]|[abcdehlirzpm])(?![\w.@?$])/i;

/** CodeMirror's own Z80 mode leaves out every line that begins with a label. */
const z80: StreamParser<{ hasVerb: boolean }> = {
    startState: () => ({ hasVerb: false }),
    languageData: { commentTokens: { line: ';' } },
    token(stream, line) {
        const isFirst = stream.sol();
        if (isFirst) line.hasVerb = false;
        if (stream.eatSpace()) return null;
        if (stream.match(/^(;|\/\/).*/)) return 'comment';
        if (line.hasVerb && stream.match(REGISTER)) return 'atom';
        if (stream.match(STRING)) return 'string';
        if (stream.match(NUMBER)) return 'number';
        if (!stream.match(NAME)) {
            stream.next();
            return null;
        }
        if (line.hasVerb) return null;
        if (stream.eat(':') || isFirst) return 'labelName';
        line.hasVerb = true;
        return 'keyword';
    },
};

const colours = syntaxHighlighting(classHighlighter);

export const LANGUAGES: Record<Code['language'], Extension> = {
    z80: [StreamLanguage.define(z80), colours],
    json: [
        StreamLanguage.define({ ...json, tokenTable: { property: tags.propertyName } }),
        colours,
    ],
    plain: [],
};
