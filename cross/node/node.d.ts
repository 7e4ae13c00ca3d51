// What sideport.js uses of Node. Node's own types come with only some builds of it.
declare const __dirname: string;
declare const process: {
    argv: string[];
    env: Record<string, string | undefined>;
    exitCode: number | undefined;
    cwd(): string;
    removeAllListeners(event: string): void;
};

declare function require(name: 'node:fs'): typeof import('node:fs');
declare function require(name: 'node:wasi'): typeof import('node:wasi');

declare module 'node:fs' {
    function readFileSync(path: string): Uint8Array;
}

declare module 'node:wasi' {
    class WASI {
        constructor(options: {
            version: 'preview1';
            args: string[];
            env: Record<string, string | undefined>;
            preopens: Record<string, string>;
            returnOnExit: boolean;
        });
        readonly wasiImport: WebAssembly.ModuleImports;
        start(instance: WebAssembly.Instance): number;
    }
}
