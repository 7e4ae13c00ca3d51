import { Play, X } from 'lucide-preact';
import type { JSX } from 'preact';
import { files } from '../../state/files';
import { work } from '../../state/work';
import { Button } from '../../ui/Button';
import { Disclosure } from '../../ui/Disclosure';
import { Checkbox, Field } from '../../ui/Field';
import { hasOption, isSpellingOf, type Help } from './help';
import { FILE_LIST, OptionFields } from './OptionFields';
import { benchOptions, draft, questionOf, start, type Draft } from './state';

interface Props {
    help: Help;
    form: Draft;
}

function change(changes: Partial<Draft>): void {
    draft.value = draft.value && { ...draft.value, ...changes };
}

/** A field for each word of the usage line, and as many more as a last "WORD..." needs. */
function Operands({ help, form }: Props): JSX.Element {
    const { operands, onBench } = form;
    const words = help.operands?.split(' ') ?? [];
    const skipped = onBench && help.takes_board ? 1 : 0;
    const spare = help.operands?.includes('...') && operands.every(Boolean) ? 1 : 0;
    const length = Math.max(words.length - skipped, operands.length + spare);
    const texts = Array.from({ length }, (_, i) => operands[i] ?? '');
    const useBench = (wanted: boolean): void =>
        change({
            onBench: wanted,
            operands: wanted ? operands.slice(1) : [work.value.board, ...operands],
            options: form.options.filter((option) => !wanted || !option.startsWith('--rev=')),
        });
    const type = (at: number, text: string): void =>
        change({
            operands: texts
                .map((old, i) => (i === at ? text : old))
                .slice(0, Math.max(at + 1, operands.length)),
        });
    const label = (i: number): string => {
        const word = words[Math.min(i + skipped, words.length - 1)] ?? '';
        return (
            word.replace(/[[\]]|\.{3}/g, '') +
            (word.startsWith('[') || i + skipped >= words.length ? ' (optional)' : '')
        );
    };
    return (
        <>
            {help.takes_board && (
                <Checkbox checked={onBench} onChange={useBench}>
                    Use the card on the bench:{' '}
                    <span class="faint">{[work.value.board, ...benchOptions(help)].join(' ')}</span>
                </Checkbox>
            )}
            {texts.map((text, i) => (
                <Field label={label(i)}>
                    <input
                        value={text}
                        list={FILE_LIST}
                        spellcheck={false}
                        onInput={(event) => type(i, event.currentTarget.value)}
                    />
                </Field>
            ))}
        </>
    );
}

function Options({ help, form: { options } }: Props): JSX.Element {
    const onChange = (next: readonly string[]): void => change({ options: next });
    const unknown = options.filter((option) => !hasOption(help, option));
    return (
        <>
            {unknown.map((option) => (
                <div class="row">
                    <code>{option}</code>
                    <span class="grow faint">is not an option of this command.</span>
                    <Button
                        icon={X}
                        label={`Remove ${option}`}
                        onClick={() => onChange(options.filter((other) => other !== option))}
                    />
                </div>
            ))}
            {help.groups.map((group, i) => {
                const { length } = options.filter((given) =>
                    group.options.some((option) => isSpellingOf(option, given)),
                );
                return (
                    <Disclosure
                        summary={group.title + (length ? ` (${length} given)` : '')}
                        open={i === 0}
                    >
                        {group.options.map((option) => (
                            <OptionFields option={option} given={options} onChange={onChange} />
                        ))}
                    </Disclosure>
                );
            })}
        </>
    );
}

export function CommandForm(props: Props & { onExample: (line: string) => void }): JSX.Element {
    const { help, form } = props;
    const submit = (event: Event): void => {
        event.preventDefault();
        start(questionOf(form, help));
    };
    return (
        <form class="commands-form" onSubmit={submit}>
            <div class="stack padded grow">
                <h3>{help.summary}</h3>
                {help.description && <p class="commands-description faint">{help.description}</p>}
                <div class="commands-examples" role="group" aria-label="Examples">
                    {help.examples.map((example) => (
                        <button
                            type="button"
                            title="Run this example"
                            onClick={() => props.onExample(`sideport ${example}`)}
                        >
                            <Play size={12} />
                            <code>{example}</code>
                        </button>
                    ))}
                </div>
                <Operands help={help} form={form} />
                <Options help={help} form={form} />
                <datalist id={FILE_LIST}>
                    {[...files.value.keys()].map((path) => (
                        <option value={path} />
                    ))}
                </datalist>
            </div>
            <div class="commands-run">
                <Button type="submit" kind="primary" icon={Play}>
                    Run {form.command}
                </Button>
            </div>
        </form>
    );
}
