// The four questions behind the verdicts. Each takes null for no card, and then asks nothing.
import type { Question } from '../../engine/protocol';
import { askAhead, useInquiry, type Inquiry } from '../../state/inquiry';
import { kept } from '../../state/keep';
import { aboutCard, planOptions, type Work } from '../../state/work';
import type { Findings, Lint, Matrix, Revision, Survey, Timing, Verdict } from './answers';

export const strict = kept('verdicts.strict', false, (stored) => typeof stored === 'boolean');

function about(command: string, card: Work, ...options: string[]): Question;
function about(command: string, card: Work | null, ...options: string[]): Question | null;
function about(command: string, card: Work | null, ...options: string[]): Question | null {
    return card && aboutCard(command, { options: [...options, 'evidence'] }, card);
}

/** A card that hears a memory strobe is judged in memory too, as `check` judges it. */
export function useSurvey(card: Work | null, urgent = true): Inquiry<Survey> {
    const ports = useInquiry<Survey>(about('ports', card), { urgent });
    const inMemory = ports.answer?.json?.hears_memory ? card : null;
    const both = useInquiry<Survey>(about('ports', inMemory, 'memory'), { urgent });
    return inMemory ? both : ports;
}

export function surveyAhead(card: Work): Promise<unknown> {
    return askAhead(about('ports', card), { urgent: true });
}

export interface Checks extends Inquiry<Matrix> {
    /** The card's own revision in the answer. */
    own: Revision | undefined;
}

/** Of every revision; but of the card's alone if its edits do not fit the default one. */
export function useChecks(card: Work | null): Checks {
    const options = [...(card ? planOptions(card) : []), ...(strict.value ? ['strict'] : [])];
    const all = useInquiry<Matrix>(about('check', card && { ...card, revision: null }, ...options));
    const alone = all.answer?.error && card?.revision ? card : null;
    const one = useInquiry<Matrix>(about('check', alone, ...options));
    const inquiry = alone ? one : all;
    const wanted = card?.revision?.toLowerCase();
    const own = inquiry.answer?.json?.revisions.find(({ name, chosen }) =>
        wanted === undefined ? chosen : name.toLowerCase() === wanted,
    );
    return { ...inquiry, own };
}

export interface Found extends Inquiry<Matrix | Lint> {
    findings: Findings | undefined;
}

/** Those of the checks and of lint; of lint alone where the checks cannot run. */
export function useFindings(card: Work | null): Found {
    const checks = useChecks(card);
    const wiring = checks.answer?.error ? card : null;
    const lint = useInquiry<Lint>(about('lint', wiring));
    if (!wiring) return { ...checks, findings: checks.own?.found };
    return { ...lint, findings: lint.answer?.json ?? undefined };
}

export function useMargins(card: Work | null): Inquiry<Timing> {
    return useInquiry<Timing>(about('timing', card));
}

export type Topic = 'ports' | 'checks' | 'findings' | 'margins';

export interface Judgement extends Inquiry {
    verdict: Verdict | undefined;
}

export function useVerdicts(card: Work | null, urgent = true): Record<Topic, Judgement> {
    const ports = useSurvey(card, urgent);
    const checks = useChecks(card);
    const findings = useFindings(card);
    const margins = useMargins(card);
    return {
        ports: { ...ports, verdict: ports.answer?.json?.verdict },
        checks: { ...checks, verdict: checks.own?.verdict },
        findings: { ...findings, verdict: findings.findings?.verdict },
        margins: { ...margins, verdict: margins.answer?.json?.verdict },
    };
}

/** What another inquiry has found, only while both answers are current. */
export function ifCurrent<Found>(found: Found, ...inquiries: Inquiry[]): Found | undefined {
    return inquiries.every(({ state }) => state === 'answered') ? found : undefined;
}
