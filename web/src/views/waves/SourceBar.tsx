// In the panel's head: the instructions, or the title of what is shown in their place.
import { ArrowLeft, Phone } from 'lucide-preact';
import type { JSX, TargetedEvent } from 'preact';
import { scene } from '../../state/focus';
import { work } from '../../state/work';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import { Badge } from '../../ui/Notice';
import { Popover } from '../../ui/Popover';
import type { RunJson } from './marks';
import { call, typed, type Code, type Source } from './source';

const USUAL_NUMBER = '555-1212';

function textOf(form: HTMLFormElement, name: string): string {
    return (form.elements.namedItem(name) as HTMLInputElement).value.trim();
}

function CodeFields({ code, isRefused }: { code: Code | null; isRefused: boolean }): JSX.Element {
    const commit = ({ currentTarget: form }: TargetedEvent<HTMLFormElement>): void => {
        const [instructions, registers] = [textOf(form, 'instructions'), textOf(form, 'registers')];
        typed.value = instructions ? { board: work.value.board, instructions, registers } : null;
        if (!instructions) form.reset();
    };
    // The browser keeps what is being typed; these are set only when the code itself changes.
    const show =
        (text = '') =>
        (input: HTMLInputElement | null) => {
            if (input && input.defaultValue !== text) input.value = input.defaultValue = text;
        };
    const common = { spellcheck: false, autocomplete: 'off', 'aria-invalid': isRefused };
    return (
        <form class="waves-code" onChange={commit} onSubmit={(event) => event.preventDefault()}>
            <input
                {...common}
                name="instructions"
                aria-label="Instructions"
                ref={show(code?.instructions)}
                placeholder="LD A,80; OUT (40),A; wait 20ms"
                title="Z80 instructions with ; between them. Numbers are hexadecimal. “wait 20ms” lets time pass. Enter runs them."
            />
            <input
                {...common}
                name="registers"
                aria-label="Registers"
                ref={show(code?.registers)}
                placeholder="Registers"
                title="The registers at the start: A=01,BC=021E"
            />
            <button hidden />
        </form>
    );
}

function Dial({ number }: { number: string | null }): JSX.Element {
    const dial = (event: TargetedEvent<HTMLFormElement>): void => {
        event.preventDefault();
        call.value = { board: work.value.board, number: textOf(event.currentTarget, 'number') };
    };
    return (
        <Popover icon={Phone} kind="quiet" text="Dial" label="Dial a number">
            {(close) => (
                <form
                    class="stack padded"
                    onSubmit={(event) => {
                        dial(event);
                        close();
                    }}
                >
                    <Field label="Number to dial">
                        <input
                            name="number"
                            autofocus
                            required
                            defaultValue={number ?? USUAL_NUMBER}
                        />
                    </Field>
                    <Button type="submit" kind="primary" icon={Phone}>
                        Dial
                    </Button>
                </form>
            )}
        </Popover>
    );
}

function Heard({ json }: { json: RunJson }): JSX.Element {
    const digits = json.phone?.digits;
    const tone = json.passed ? 'plain' : json.not_judged ? 'doubt' : 'bad';
    return (
        <Badge tone={tone}>{digits ? `The exchange heard ${digits}` : 'No digit was heard'}</Badge>
    );
}

export function SourceBar({ inquiry, card, code, number }: Source): JSX.Element {
    const title = scene.value?.title ?? (number === null ? null : `Dialling ${number}`);
    const answer = inquiry.stale ? null : inquiry.answer;
    const goBack = (): void => void (scene.value = call.value = null);
    return (
        <>
            {title === null ? (
                <CodeFields code={code} isRefused={!!answer?.error} />
            ) : (
                <div class="waves-title row">
                    <Button icon={ArrowLeft} label="Back to the instructions" onClick={goBack} />
                    <h3 title={title}>{title}</h3>
                    {answer?.question.command === 'dial' && answer.json && (
                        <Heard json={answer.json} />
                    )}
                </div>
            )}
            {card?.has_phone_line && !scene.value && <Dial number={number} />}
        </>
    );
}
