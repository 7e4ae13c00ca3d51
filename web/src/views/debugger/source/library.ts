// What the library says of a source, and the sources that it has to offer.
import { ask, type Answer } from '../../../engine/ask';
import type { Files } from '../../../engine/protocol';

export interface Place {
    file: string;
    line: number;
}

export interface Remark {
    file: string | null;
    line: number | null;
    column: number | null;
    message: string;
}

export interface Span extends Place {
    address: number;
    bytes: number[];
    /** The use of the macro that this line is in. */
    call?: Place;
}

/** The JSON of `assemble`, as docs/assembler.md lists it. */
export interface Assembly {
    includes: string[];
    size: number;
    warnings: Remark[];
    lines: Span[];
}

export function isSource(path: string | null): path is string {
    return /\.(asm|z80|s)$/i.test(path ?? '');
}

export function assemble(
    path: string,
    folder: Files,
    signal?: AbortSignal,
): Promise<Answer<Assembly>> {
    const question = { command: 'assemble', operands: [path], options: [] };
    return ask(question, folder, { urgent: true, signal });
}

/** Where the mistake is that stopped a question, if the library knows. */
export function placeOfError({ error, forms }: Answer): Remark | null {
    if (error === null) return null;
    return (JSON.parse(forms.json ?? '{}') as { place?: Remark }).place ?? null;
}

const COPY = 'copy';
const firmwares = new Map<string, Promise<Files>>();

/** The sources that come with a shipped board, by name. Any other board has none. */
export function firmwareOf(board: string): Promise<Files> {
    const fetch = async (): Promise<Files> => {
        const question = { command: 'copy', operands: [board], options: [`output=${COPY}`] };
        const { written } = await ask(question, new Map(), { urgent: true });
        const sources = [...written].filter(([path]) => isSource(path));
        return new Map(sources.map(([path, bytes]) => [path.slice(COPY.length + 1), bytes]));
    };
    const firmware = firmwares.get(board) ?? fetch();
    firmwares.set(board, firmware);
    return firmware;
}

function isAt(place: Place | undefined, { file, line }: Place): boolean {
    return place?.line === line && place.file === file;
}

/** Where a line's code begins: once, or once for each use of the macro that it is in. */
export function addressesOf({ lines }: Assembly, place: Place): number[] {
    const begins = (span: Span, i: number): boolean =>
        isAt(span, place) || (isAt(span.call, place) && !isAt(lines[i - 1]?.call, place));
    return lines.filter(begins).map(({ address }) => address);
}

/** The first address of each line of a file that has code. */
export function addressByLine({ lines }: Assembly, file: string): Map<number, number> {
    const addresses = new Map<number, number>();
    for (const span of lines) {
        for (const place of [span, span.call]) {
            if (place?.file === file && !addresses.has(place.line))
                addresses.set(place.line, span.address);
        }
    }
    return addresses;
}

export function spanAt({ lines }: Assembly, at: number): Span | undefined {
    return lines.find(({ address, bytes }) => at >= address && at < address + bytes.length);
}

/** True after a change to comments or names alone. */
export function haveSameCode(one: Assembly, other: Assembly): boolean {
    const code = ({ lines }: Assembly): string =>
        lines.map(({ address, bytes }) => `${address}:${bytes.join()}`).join(' ');
    return code(one) === code(other);
}
