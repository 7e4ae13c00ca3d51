// One worker, as the page sees it.
import { wrap, type Remote } from 'comlink';
import { unpack } from './packed';
import type { Files, Progress } from './protocol';
import type { Service } from './worker';

const code = unpack('library').then((bytes) => WebAssembly.compile(bytes));
const script = unpack('worker').then((bytes) =>
    URL.createObjectURL(new Blob([bytes], { type: 'text/javascript' })),
);

export class Engine {
    onProgress: ((progress: Progress) => void) | null = null;
    private readonly worker = script.then((url) => new Worker(url));
    private readonly service = this.start();
    private files: Files = new Map();

    /** The worker's functions. Its folder holds these files for every call that follows. */
    async withFiles(files: Files): Promise<{ service: Remote<Service> }> {
        const { service } = await this.service;
        if (files !== this.files) {
            const changes = new Map<string, Uint8Array | null>();
            for (const path of new Set([...this.files.keys(), ...files.keys()])) {
                const bytes = files.get(path);
                if (bytes !== this.files.get(path)) changes.set(path, bytes ?? null);
            }
            this.files = files;
            await service.updateFiles(changes);
        }
        return { service };
    }

    /** The only way to cancel: a page opened from a file can share no memory with its worker. */
    end(): void {
        void this.worker.then((worker) => worker.terminate());
    }

    // A Remote answers to every name, "then" too, so a promise cannot hold one bare.
    private async start(): Promise<{ service: Remote<Service> }> {
        const worker = await this.worker;
        worker.addEventListener('message', ({ data }: MessageEvent<{ progress?: Progress }>) => {
            if (data.progress) this.onProgress?.(data.progress);
        });
        const service = wrap<Service>(worker);
        await service.start(await code);
        return { service };
    }
}
