import { defineConfig } from '@playwright/test';
import { chromiumPath } from './tests/support/browser.js';

export default defineConfig({
    testDir: 'tests',
    outputDir: '../build/web-tests',
    fullyParallel: true,
    forbidOnly: true,
    workers: '100%',
    reporter: './tests/support/reporter.ts',
    // Long enough for a busy machine: no test judges speed.
    timeout: 180_000,
    expect: { timeout: 45_000 },
    use: {
        viewport: { width: 1280, height: 720 },
        actionTimeout: 45_000,
        screenshot: 'only-on-failure',
        // Without such a locale, Chromium cannot open a file whose name has an accent.
        launchOptions: {
            executablePath: chromiumPath(),
            env: { ...process.env, LC_ALL: 'C.UTF-8' },
        },
    },
});
