// The manual as web pages, for the workbench's help.
import { Marked } from 'marked';
import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';

/**
 * A drawing goes into the page. A screenshot is left out, as the reader has the thing itself.
 * @param {string} root
 * @param {string} path
 * @returns {string}
 */
function render(root, path) {
    const marked = new Marked({
        renderer: {
            image({ href, text }) {
                if (!href.endsWith('.svg')) return '';
                const drawing = readFileSync(posix.join(root, posix.dirname(path), href), 'base64');
                const words = text.replaceAll('"', '&quot;');
                return `<img alt="${words}" src="data:image/svg+xml;base64,${drawing}">`;
            },
        },
    });
    return marked.parse(readFileSync(posix.join(root, path), 'utf8'), { async: false });
}

/**
 * Each page's HTML, by its path from the project's root.
 * @param {string} root
 * @returns {Record<string, string>}
 */
export function manual(root) {
    const docs = readdirSync(`${root}/docs`, { recursive: true, encoding: 'utf8' });
    const paths = ['README.md', ...docs.map((name) => `docs/${name}`).sort()];
    const pages = paths.filter((path) => path.endsWith('.md'));
    return Object.fromEntries(pages.map((path) => [path, render(root, path)]));
}
