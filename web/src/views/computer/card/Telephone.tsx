import { Phone as OffHook, PhoneOff as OnHook } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import type { Phone } from '../../../engine/session-protocol';
import { Disclosure } from '../../../ui/Disclosure';
import { Badge } from '../../../ui/Notice';
import { shownCard } from './shown';

const DIGITS_SHOWN = 40;
const PULSES_SHOWN = 11;

function Pulses({ phone }: { phone: Phone }): JSX.Element | null {
    const { pps, break_percent, break_ms } = phone;
    if (phone.not_judged)
        return (
            <p>
                <Badge tone="doubt">not judged</Badge> An unknown chip may work the line.
            </p>
        );
    if (!phone.within_limits)
        return (
            <p>
                <Badge tone="bad">out of limits</Badge> {phone.problem}.
            </p>
        );
    if (break_ms === null) return null;
    return (
        <p>
            <Badge tone={phone.guessed_text ? 'doubt' : 'good'}>
                {phone.guessed_text ? 'within limits?' : 'within limits'}
            </Badge>{' '}
            {pps === null
                ? `A break of ${break_ms.toFixed(1)} ms.`
                : `${pps.toFixed(2)} pulses a second, ${break_percent?.toFixed(1)} % break.`}
        </p>
    );
}

export function Telephone({ children }: { children: ComponentChildren }): JSX.Element | null {
    const phone = shownCard.value?.phone;
    if (!phone) return null;
    const Hook = phone.off_hook ? OffHook : OnHook;
    const { digits } = phone;
    return (
        <section aria-label="Telephone line">
            <h3>Telephone line</h3>
            <div class="computer-exchange">
                <p class="row">
                    <span class="grow">The exchange heard</span>
                    <Hook size={13} />
                    {phone.off_hook ? 'off hook' : 'on hook'}
                </p>
                <p class="computer-digits">
                    <output aria-label="Digits heard">
                        {digits.length > DIGITS_SHOWN ? `…${digits.slice(-DIGITS_SHOWN)}` : digits}
                    </output>
                    <span aria-hidden>
                        {'•'.repeat(Math.min(phone.pulses_coming ?? 0, PULSES_SHOWN)) ||
                            (!digits && 'no digit')}
                    </span>
                </p>
            </div>
            <Pulses phone={phone} />
            {phone.guessed_text && (phone.off_hook || digits) && (
                <Disclosure summary="This rests on guessed levels">
                    <p class="faint">{phone.guessed_text}</p>
                </Disclosure>
            )}
            {children}
        </section>
    );
}
