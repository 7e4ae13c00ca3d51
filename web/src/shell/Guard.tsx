import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Panel } from '../ui/Panel';

/** A fault of ours in one view leaves the others working, and the user's files within reach. */
export function Guard({ children }: { children: ComponentChildren }): JSX.Element {
    const [fault, reset] = useErrorBoundary(reportError) as [unknown, () => void];
    if (!fault) return <>{children}</>;
    return (
        <Panel title="This view has stopped" tools={<Button onClick={reset}>Try again</Button>}>
            <div class="padded">
                <Notice tone="bad">
                    This is a fault in sideport, and not in your card. Your work is safe, and the
                    other views still work. {fault instanceof Error && `(${fault.message})`}
                </Notice>
            </div>
        </Panel>
    );
}
