// A typed line as words, split as sh does it. The manual's commands mean the same in cmd.exe.

const PIECE = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\|&;<>()`$]+|\$(?![\w{(]))/sy;
const PROGRAM = /(^|\/)sideport(\.exe)?$/;

function refuse(character: string): never {
    throw new SyntaxError(
        `'"\\`.includes(character)
            ? `A ${character} in this line is not closed.`
            : `Only a shell can act on the ${character} in this line. Give one sideport command, ` +
                  'and put quotes round any text that has such a sign in it.',
    );
}

/** The words after "sideport", which may be left out. Throws at what only a shell could do. */
export function splitLine(line: string): string[] {
    const words: string[] = [];
    // A pasted line may bring a prompt, and the backslashes that continued it.
    let rest = line.replace(/^\s*\$\s|\s\\(?=\s)/g, ' ').trimStart();
    while (rest && !rest.startsWith('#')) {
        let word = '';
        for (PIECE.lastIndex = 0; /\S/.test(rest.charAt(PIECE.lastIndex));) {
            const first = rest.charAt(PIECE.lastIndex);
            const [, single, double, escaped, bare] = PIECE.exec(rest) ?? refuse(first);
            word += single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? bare ?? '';
        }
        words.push(word);
        rest = rest.slice(PIECE.lastIndex).trimStart();
    }
    return words.slice(PROGRAM.test(words[0] ?? '') ? 1 : 0);
}
