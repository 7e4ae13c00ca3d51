// usage: node build.js LIBRARY.wasm OUTPUT.html     (through ./dev web)
// Bundles the page, its worker, the library and the manual into one file.
import { build } from 'esbuild';
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import process from 'node:process';
import { URL, fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { licences } from './pack/licences.js';
import { manual } from './pack/manual.js';

const [libraryPath, outputPath] = process.argv.slice(2);
if (!libraryPath || !outputPath) throw new Error('usage: node build.js LIBRARY.wasm OUTPUT.html');
const here = fileURLToPath(new URL('.', import.meta.url));

/**
 * @param {string} entry
 * @returns {Promise<{ js: string, css: string, inputs: string[] }>}
 */
async function bundle(entry) {
    const { outputFiles, metafile } = await build({
        absWorkingDir: here,
        entryPoints: [entry],
        bundle: true,
        minify: true,
        target: ['es2022', 'chrome114', 'firefox125', 'safari17'],
        loader: { '.svg': 'dataurl', '.asm': 'text' },
        legalComments: 'none',
        outdir: 'unwritten',
        write: false,
        metafile: true,
    });
    /** @type {(ending: string) => string} */
    const text = (ending) => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? '';
    return { js: text('.js'), css: text('.css'), inputs: Object.keys(metafile.inputs) };
}

/**
 * Bytes that the page unpacks with `unpack`.
 * @param {string} id
 * @param {string | Buffer} content
 * @returns {string}
 */
function packed(id, content) {
    const text = gzipSync(content, { level: 9 }).toString('base64');
    return `<script type="application/gzip" id="${id}">${text}</script>`;
}

const [page, worker] = await Promise.all([bundle('src/main.tsx'), bundle('src/engine/worker.ts')]);
const icon = Buffer.from(readFileSync(`${here}src/shell/icon.svg`)).toString('base64');
const root = `${here}..`;
const help = { pages: manual(root), licences: licences(root, [...page.inputs, ...worker.inputs]) };
const scriptHash = createHash('sha256').update(page.js).digest('base64');

/** @type {Record<string, string>} */
const parts = {
    // The browser itself then refuses every request, and any script that a user's file might hold.
    policy:
        `default-src 'none'; script-src 'sha256-${scriptHash}' 'wasm-unsafe-eval'; worker-src blob:; ` +
        `style-src 'unsafe-inline'; img-src blob: data:; base-uri 'none'; form-action 'none'`,
    icon: `data:image/svg+xml;base64,${icon}`,
    style: `<style>${page.css}</style>`,
    scripts: [
        packed('library', readFileSync(libraryPath)),
        packed('worker', worker.js),
        packed('manual', JSON.stringify(help)),
        `<script>${page.js}</script>`,
    ].join('\n'),
};
const html = readFileSync(`${here}page.html`, 'utf8').replace(
    /{{(\w+)}}/g,
    (_, name) => parts[name] ?? '',
);
writeFileSync(`${outputPath}.tmp`, html);
renameSync(`${outputPath}.tmp`, outputPath);
