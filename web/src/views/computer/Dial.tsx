// The first thing to try: the board's self-test cartridge, made to dial a number.
import { computed, signal } from '@preact/signals';
import { PhoneOutgoing } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ask } from '../../engine/ask';
import type { Card } from '../../state/card';
import { changeFiles, files } from '../../state/files';
import { loaded, restart } from '../../state/session/session';
import type { Software } from '../../state/session/software';
import { work } from '../../state/work';
import { Button } from '../../ui/Button';
import { Notice } from '../../ui/Notice';

const CARTRIDGE = 'selftest-dial.rom';
/** Such a cartridge shows its results, and dials at a press of #. */
const DIALLING: Software = { program: CARTRIDGE, options: ['type={wait 200ms}{pad1 #}'] };

const number = signal('555-1212');
const madeBy = signal<string | undefined>(undefined);

/** The command that made the cartridge, while it is the one that runs. */
export const dialCommand = computed(() => (loaded.value === DIALLING ? madeBy.value : undefined));

export function canDial(card: Card | null): boolean {
    return !!card?.has_phone_line && card.firmware.includes('selftest.asm');
}

/** Gives the library's refusal, or null. */
async function dial(): Promise<string | null> {
    const options = [`dial=${number.value}`, `output=${CARTRIDGE}`];
    const question = { command: 'selftest', operands: [work.value.board], options };
    const { error, written, forms } = await ask(question, files.value, { urgent: true });
    if (error !== null) return error;
    changeFiles(written);
    madeBy.value = forms.command;
    void restart('run', DIALLING);
    return null;
}

export function Dial({ kind }: { kind: 'primary' | 'plain' }): JSX.Element {
    const [refusal, setRefusal] = useState<string | null>(null);
    const submit = (event: Event): void => {
        event.preventDefault();
        void dial().then(setRefusal);
    };
    return (
        <>
            <form class="computer-dial row" onSubmit={submit}>
                <input
                    type="tel"
                    aria-label="Number to dial"
                    value={number.value}
                    onInput={(event) => (number.value = event.currentTarget.value)}
                />
                <Button type="submit" kind={kind} icon={PhoneOutgoing}>
                    Dial
                </Button>
            </form>
            {refusal && <Notice tone="bad">{refusal}</Notice>}
        </>
    );
}
