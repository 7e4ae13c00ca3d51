// Shows failures and skips, and ends with the same line as the C tests.
import type { Reporter, TestCase, TestError, TestResult } from '@playwright/test/reporter';

export default class Totals implements Reporter {
    private counts = { passed: 0, failed: 0, skipped: 0 };

    onError(error: TestError) {
        this.counts.failed++;
        console.log(error.stack ?? error.message);
    }

    onTestEnd(test: TestCase, result: TestResult) {
        const name = test.titlePath().filter(Boolean).join(': ');
        if (result.status === 'passed') {
            this.counts.passed++;
        } else if (result.status === 'skipped') {
            this.counts.skipped++;
            console.log(`skipped: ${name}: ${test.annotations.at(-1)?.description}`);
        } else {
            this.counts.failed++;
            console.log(`FAILED: ${name}`);
            for (const error of result.errors) console.log(error.stack ?? error.message);
            for (const { path } of result.attachments) console.log(`    see ${path}`);
        }
    }

    onStdOut(text: string | Buffer) {
        process.stdout.write(text);
    }

    onEnd() {
        const { passed, failed, skipped } = this.counts;
        console.log(`${passed} passed, ${failed} failed, ${skipped} skipped`);
    }
}
