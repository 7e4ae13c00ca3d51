import { ChevronDown } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/Button';
import { Popover } from '../../ui/Popover';
import { Wording } from '../../ui/Wording';
import { CartridgeButton } from './Cartridge';
import type { Test } from './diagnosis';

interface Props {
    test: Test;
    onGive: (answer: string) => void;
}

function Reading({ test, onGive }: Props): JSX.Element {
    const [text, setText] = useState('');
    const submit = (event: Event): void => {
        event.preventDefault();
        onGive(`saw=${test.name}=${text.trim()}`);
    };
    const expected = test.answers.flatMap(({ answer }) => answer ?? []);
    // A meter's reading is typed, so that nobody picks the nearest in place of the true one.
    const isExact = test.kind === 'selftest';
    return (
        <>
            {isExact && <Choices test={{ ...test, choices: expected }} onGive={onGive} />}
            <form class="diagnose-answers" onSubmit={submit}>
                <input
                    class="grow"
                    aria-label="Your reading"
                    placeholder={
                        isExact
                            ? 'Something else'
                            : `Your reading, such as ${expected.slice(0, 3).join(' or ')}`
                    }
                    autocapitalize="off"
                    spellcheck={false}
                    required
                    value={text}
                    onInput={(event) => setText(event.currentTarget.value)}
                />
                <Button type="submit" kind={isExact ? 'plain' : 'primary'}>
                    Answer
                </Button>
            </form>
        </>
    );
}

function Choices({ test, onGive }: Props): JSX.Element {
    return (
        <div class="diagnose-answers diagnose-choices" role="group" aria-label="Answers">
            {test.choices.map((choice) => (
                <Button onClick={() => onGive(`saw=${test.name}=${choice}`)}>{choice}</Button>
            ))}
        </div>
    );
}

function Skips({ test, onGive }: Props): JSX.Element {
    const wider = new Map([[test.kind, `Every test of this kind (${test.kind})`]]);
    if (test.by_cartridge) wider.set('selftest', 'Every test that needs the cartridge');
    if (test.needs_power) wider.set('power', 'Every test that needs the computer');
    return (
        <div class="row diagnose-skips">
            <Button onClick={() => onGive(`cannot=${test.name}`)}>I cannot measure this</Button>
            <Popover icon={ChevronDown} text="Leave out more">
                {(close) => (
                    <div class="menu" onClick={close}>
                        {[...wider].map(([name, words]) => (
                            <Button onClick={() => onGive(`cannot=${name}`)}>{words}</Button>
                        ))}
                    </div>
                )}
            </Popover>
            {test.by_cartridge && test.kind !== 'selftest' && (
                <Button onClick={() => onGive('saw=selftest=blank')}>The screen stays blank</Button>
            )}
        </div>
    );
}

export function NextTest({ test, board, onGive }: Props & { board: string }): JSX.Element {
    return (
        <>
            <h3 class="diagnose-question">{test.text}</h3>
            <ol class="diagnose-steps">
                {test.steps.map(({ text, lines }) => (
                    <li>
                        <Wording text={text} />
                        {lines.length > 0 && <pre>{lines.join('\n')}</pre>}
                    </li>
                ))}
            </ol>
            {test.by_cartridge && (
                <div>
                    <CartridgeButton board={board} />
                </div>
            )}
            {test.choices.length > 0 ? (
                <Choices test={test} onGive={onGive} />
            ) : (
                <Reading test={test} onGive={onGive} />
            )}
            <Skips test={test} onGive={onGive} />
        </>
    );
}
