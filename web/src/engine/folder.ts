// The user's files, as the folder that the library sees.
import { Directory, File, OpenFile, PreopenDirectory, type Inode } from '@bjorn3/browser_wasi_shim';
import type { Files } from './protocol';

function makeFolders(root: Directory, names: string[]): Directory {
    let folder = root;
    for (const name of names) {
        const known = folder.contents.get(name);
        const made = known instanceof Directory ? known : null;
        folder = made ?? (folder.create_entry_for_path(name, true).entry as Directory);
    }
    return folder;
}

function* walk(folder: Directory, prefix: string): Generator<[string, File]> {
    for (const [name, entry] of folder.contents) {
        if (entry instanceof Directory) yield* walk(entry, `${prefix}${name}/`);
        else if (entry instanceof File) yield [prefix + name, entry];
    }
}

// The shim copies a whole file each time that it grows, which takes minutes for a long VCD.
OpenFile.prototype.fd_write = function (this: OpenFile, bytes) {
    const { data } = this.file;
    const end = Number(this.file_pos) + bytes.length;
    if (data.byteOffset + end > data.buffer.byteLength) {
        this.file.data = new Uint8Array(Math.max(end, 2 * data.length)).subarray(0, end);
        this.file.data.set(data);
    } else if (end > data.length) {
        this.file.data = new Uint8Array(data.buffer, data.byteOffset, end);
    }
    this.file.data.set(bytes, Number(this.file_pos));
    this.file_pos = BigInt(end);
    return { ret: 0, nwritten: bytes.length };
};

class UserFile extends File {
    wasOpened = false;

    override path_open(...how: Parameters<File['path_open']>): ReturnType<File['path_open']> {
        this.wasOpened = true;
        return super.path_open(...how);
    }
}

export class Folder {
    readonly root = new PreopenDirectory('/', new Map<string, Inode>());
    private readonly files = new Map<string, Uint8Array>();

    /** Null removes a file. */
    update(changes: ReadonlyMap<string, Uint8Array | null>): void {
        for (const [path, bytes] of changes) {
            if (bytes) this.files.set(path, bytes);
            else this.files.delete(path);
        }
        this.restore();
    }

    /** The paths that the library has opened since the folder was last restored. */
    read(): string[] {
        return [...walk(this.root.dir, '')]
            .filter(([, file]) => file instanceof UserFile && file.wasOpened)
            .map(([path]) => path);
    }

    /** What the library has written. The folder is then as it was before. */
    takeWritten(): Files {
        const written = new Map<string, Uint8Array>();
        for (const [path, file] of walk(this.root.dir, '')) {
            if (file.data !== this.files.get(path)) written.set(path, file.data);
        }
        this.restore();
        return written;
    }

    private restore(): void {
        this.root.dir.contents.clear();
        for (const [path, bytes] of this.files) {
            const names = path.split('/');
            // The library replaces a file and never writes into one, so the bytes can be shared.
            const file = Object.assign(new UserFile([]), { data: bytes });
            makeFolders(this.root.dir, names.slice(0, -1)).contents.set(names.at(-1) ?? '', file);
        }
    }
}
