import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';

/** SIDEPORT_CHROMIUM, or else the first Chromium or Chrome on the PATH. */
export function chromiumPath() {
    const found = ['chromium', 'chromium-browser', 'google-chrome']
        .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((dir) => join(dir, name)))
        .find((path) => existsSync(path));
    const path = process.env.SIDEPORT_CHROMIUM ?? found;
    if (!path) throw new Error('there is no chromium on the PATH; name one in SIDEPORT_CHROMIUM');
    return path;
}
