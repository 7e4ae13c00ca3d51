// What the assembler says of the program.
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Problem } from '../../ui/CodeEditor';
import { Badge } from '../../ui/Notice';
import { placeOfError, type Remark } from './source/library';
import { assembled, firmware, isFresh, isOwn, program, showPlace, shown } from './source/program';

type Judged = Remark & Pick<Problem, 'severity'>;

const remarks = computed((): Judged[] => {
    const answer = assembled.value;
    if (!answer?.error)
        return answer?.json?.warnings.map((warning) => ({ ...warning, severity: 'warning' })) ?? [];
    const nowhere = { file: null, line: null, column: null, message: answer.error };
    return [{ ...(placeOfError(answer) ?? nowhere), severity: 'error' }];
});

/** Those of the file that is shown. */
export const problems = computed(() =>
    remarks.value.flatMap(({ line, ...rest }): Problem[] =>
        line !== null && rest.file === shown.value ? [{ line, ...rest }] : [],
    ),
);

function Entry({ file, line, column, message, severity }: Judged): JSX.Element {
    return (
        <li>
            <Badge tone={severity === 'error' ? 'bad' : 'warn'}>{severity}</Badge>{' '}
            {file !== null && line !== null && (
                <button
                    type="button"
                    class="debugger-link"
                    onClick={() => showPlace({ file, line, column })}
                >
                    {file === shown.value ? 'Line' : `${file}, line`} {line}
                </button>
            )}{' '}
            {message}
        </li>
    );
}

export function Remarks(): JSX.Element {
    const size = assembled.value?.json?.size;
    const isShipped = !isOwn.value && firmware.value?.has(program.value);
    return (
        <div
            class="debugger-remarks"
            role="status"
            aria-label="Assembler"
            aria-busy={!isFresh.value}
        >
            {remarks.value.length > 0 ? (
                <ul>
                    {remarks.value.map((remark, i) => (
                        <Entry key={i} {...remark} />
                    ))}
                </ul>
            ) : (
                <p class="faint">
                    {isFresh.value ? `It assembles to ${size ?? 0} bytes.` : 'Assembling'}
                    {isShipped && ' It comes with the board; a change makes your own copy.'}
                </p>
            )}
        </div>
    );
}
