import { FileDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useInquiry } from '../../state/inquiry';
import { Working } from '../../ui/Answered';
import { Button } from '../../ui/Button';
import { download } from '../../ui/download';
import { Popover } from '../../ui/Popover';
import { toast } from '../../ui/Toasts';
import type { Checks } from './questions';

const REPORTS = [
    { form: 'html', file: 'report.html', label: 'As a web page (HTML)' },
    { form: 'junit', file: 'report.xml', label: 'For a build server (JUnit XML)' },
];

/** The report takes further simulation, so it is made only when it is asked for. */
export function SaveReport({ checks }: { checks: Checks }): JSX.Element {
    const [wanted, want] = useState<(typeof REPORTS)[number] | null>(null);
    const question =
        checks.state === 'answered' && checks.answer?.json ? checks.answer.question : null;
    const { answer, state, progress } = useInquiry(wanted && question, {
        forms: wanted ? [wanted.form] : [],
    });
    useEffect(() => {
        if (!wanted || state === 'working') return;
        const text = answer?.forms[wanted.form];
        if (text) download(wanted.file, text);
        else toast('bad', answer?.error ?? 'The report was not saved. Please try again.');
        want(null);
    }, [wanted, state]);
    return (
        <>
            <Popover icon={FileDown} text="Report" disabled={!question}>
                {(close) => (
                    <div class="menu">
                        {REPORTS.map((report) => (
                            <Button
                                key={report.form}
                                onClick={() => {
                                    want(report);
                                    close();
                                }}
                            >
                                {report.label}
                            </Button>
                        ))}
                    </div>
                )}
            </Popover>
            {wanted && (
                <div class="verdicts-saving">
                    <Working progress={progress} cancel={() => want(null)} />
                </div>
            )}
        </>
    );
}
