// The page is passed on by itself, so it carries the licences of all that is in it.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';

/** What is linked into the library. */
const LINKED = {
    sideport: 'LICENSE',
    cJSON: 'subprojects/cjson/cjson/LICENSE',
    expat: 'subprojects/expat/expat/COPYING',
    zlib: 'subprojects/zlib/zlib/LICENSE',
    'wasi-libc': '/usr/share/doc/wasi-libc/copyright',
};

/**
 * @param {string} root
 * @param {string} name
 * @returns {string}
 */
function packageLicence(root, name) {
    const folder = `${root}/web/node_modules/${name}`;
    const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    // Where there is a choice, MIT's sorts last.
    const chosen = files.sort().at(-1);
    if (!chosen) throw new Error(`${name} has no licence file`);
    return readFileSync(`${folder}/${chosen}`, 'utf8');
}

/**
 * Each licence's text, with the names of what it covers.
 * @param {string} root
 * @param {string[]} bundled the files that esbuild read
 * @returns {[string, string[]][]}
 */
export function licences(root, bundled) {
    /** @type {Map<string, string[]>} */
    const covered = new Map();
    /** @type {(name: string, text: string) => void} */
    const add = (name, text) => void covered.set(text, [...(covered.get(text) ?? []), name]);
    for (const [name, path] of Object.entries(LINKED)) {
        const file = resolve(root, path);
        add(name, existsSync(file) ? readFileSync(file, 'utf8') : `See the source of ${name}.`);
    }
    const names = bundled.flatMap(
        (path) => /node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
    );
    for (const name of new Set(names.sort())) add(name, packageLicence(root, name));
    return [...covered];
}
