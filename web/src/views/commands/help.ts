// What the library says of a command: the JSON of `sideport COMMAND --help`.
import { useInquiry, type Inquiry } from '../../state/inquiry';

export interface OptionHelp {
    name: string;
    letter: string | null;
    /** The value's name, such as "FILE". Null for a flag, or with `choices`. */
    value: string | null;
    choices: string[];
    repeats: boolean;
    help: string;
}

export interface Help {
    /** As in a usage line: "BOARD [SHARD...]". */
    operands: string | null;
    summary: string;
    description: string | null;
    takes_board: boolean;
    groups: { title: string; options: OptionHelp[] }[];
    examples: string[];
}

export function useHelp(command: string | null): Inquiry<Help> {
    const question =
        command === null ? null : { command: 'help', operands: [command], options: [] };
    return useInquiry(question, { urgent: true });
}

/** An option's name as it was typed, and its value: "-o" and "a.rom" for "-o=a.rom". */
export function splitOption(option: string): [string, string] {
    const [name = '', ...rest] = option.split('=');
    return [name, rest.join('=')];
}

export function isSpellingOf({ name, letter }: OptionHelp, option: string): boolean {
    return [name, `--${name}`, letter && `-${letter}`].includes(splitOption(option)[0]);
}

export function hasOption(help: Help, option: string): boolean {
    return help.groups.some(({ options }) => options.some((known) => isSpellingOf(known, option)));
}
