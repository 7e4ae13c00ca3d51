// The manual that is packed into the page.
import { unpack } from '../../engine/packed';

export interface Manual {
    /** HTML, by the path of each page's source. */
    pages: Partial<Record<string, string>>;
    /** Each licence's text, and what it covers. */
    licences: [string, string[]][];
}

export async function loadManual(): Promise<Manual> {
    return JSON.parse(new TextDecoder().decode(await unpack('manual'))) as Manual;
}

/** Where a link leads, as "docs/run.md#labels"; null for what is not in the manual. */
function destination(manual: Manual, from: string, href: string): string | null {
    const { host, pathname, hash } = new URL(href, `file:///${from}`);
    const path = pathname.slice(1);
    return !host && manual.pages[path] ? path + hash : null;
}

/** A page's elements. Headings have `data-anchor`, and links `data-to`. */
export function pageNodes(manual: Manual, path: string): Node[] {
    const { body } = new DOMParser().parseFromString(manual.pages[path] ?? '', 'text/html');
    for (const heading of body.querySelectorAll<HTMLElement>('h1, h2, h3, h4')) {
        const words = heading.textContent.toLowerCase().replace(/[^a-z0-9 _-]/g, '');
        heading.dataset.anchor = words.replaceAll(' ', '-');
    }
    for (const link of body.querySelectorAll('a')) {
        const to = destination(manual, path, link.getAttribute('href') ?? '');
        if (to === null) link.replaceWith(...link.childNodes);
        else link.dataset.to = to;
    }
    // These may scroll sideways, which the keyboard can do only to what has the focus.
    for (const block of body.querySelectorAll('pre')) block.tabIndex = 0;
    return [...body.childNodes];
}
