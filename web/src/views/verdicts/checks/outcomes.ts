import type { Tone } from '../../../ui/Notice';
import type { Outcome } from '../answers';

interface Look {
    tone: Tone;
    /** For the key, and for a screen reader. */
    words: string;
    /** What the check itself gave, whatever the plan expects. An edit voids what it expects. */
    result: string;
}

export const OUTCOMES: Record<Outcome, Look> = {
    pass: { tone: 'good', words: 'passed', result: 'pass' },
    partial: { tone: 'doubt', words: 'passed, but a warning casts doubt', result: 'pass?' },
    known_failure: { tone: 'warn', words: 'failed, as the plan expects', result: 'fail' },
    failure: { tone: 'bad', words: 'failed', result: 'fail' },
    unexpected_pass: {
        tone: 'bad',
        words: 'passed, but the plan expects a failure',
        result: 'pass',
    },
    not_run: { tone: 'plain', words: 'could not be run', result: 'not run' },
};
