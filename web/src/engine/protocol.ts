// What passes between the page and a worker.

/** A command as sideport_ask takes it. An option is "name=value", or "name" alone for a flag. */
export interface Question {
    command: string;
    operands: readonly string[];
    options: readonly string[];
}

/** The folder in which every question is asked: bytes by relative path, such as "roms/OS7.rom". */
export type Files = ReadonlyMap<string, Uint8Array>;

/** Where the library looks for system ROMs. */
export const ROM_FOLDER = 'roms';

export interface Progress {
    /** What is counted, such as "faults"; null for simulated seconds. */
    tasks: string | null;
    done: number;
    /** 0 where no end is known. */
    total: number;
}

/** As the program's exit status: 0, 1 and 2. */
export const STATUSES = ['ok', 'card failed', 'bad input'] as const;

export interface Reply {
    status: (typeof STATUSES)[number];
    /** The library's message for bad input. */
    error: string | null;
    /** "json", "text", "messages", "command", and the further forms that were asked for. */
    forms: Partial<Record<string, string>>;
    /** The files that the command wrote. They join the user's files only if a view adds them. */
    written: Files;
}
