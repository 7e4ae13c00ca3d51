import { computed, effect, signal } from '@preact/signals';
import { Volume2, VolumeX } from 'lucide-preact';
import type { JSX } from 'preact';
import type { Relay } from '../../../engine/session-protocol';
import { Button } from '../../../ui/Button';
import { shownCard } from './shown';

const CLICK_SECONDS = 0.012;

/** Null while the clicks are off. */
const speaker = signal<AudioContext | null>(null);

function toggleClicks(): void {
    void speaker.value?.close();
    speaker.value = speaker.value ? null : new AudioContext();
}

function click(audio: AudioContext): void {
    const tone = new OscillatorNode(audio, { type: 'square', frequency: 1400 });
    const volume = new GainNode(audio);
    const end = audio.currentTime + CLICK_SECONDS;
    volume.gain.setValueAtTime(0.2, audio.currentTime).exponentialRampToValueAtTime(0.001, end);
    tone.connect(volume).connect(audio.destination);
    tone.start();
    tone.stop(end);
}

const positions = computed(() => shownCard.value?.relays.map((relay) => relay.pulled_in).join());
let lastPositions: string | undefined;

effect(() => {
    const audio = speaker.peek();
    if (positions.value && lastPositions && audio) click(audio);
    lastPositions = positions.value;
});

function Drawing({ ref: name, pulled_in, coil_ma }: Relay): JSX.Element {
    const words = pulled_in === null ? 'not known' : pulled_in ? 'closed' : 'open';
    return (
        <div key={name} class="computer-relay row" data-state={words}>
            <svg viewBox="0 0 96 52" width={96} height={52} aria-hidden>
                <path d="M2 42h30M64 42h30M2 18h28M66 18h28" />
                <rect x={32} y={35} width={32} height={14} rx={2} />
                <path d={pulled_in ? 'M48 35V18' : 'M48 35V11'} stroke-dasharray="2 3" />
                {pulled_in !== null && (
                    <path class="arm" d={pulled_in ? 'M30 18H66' : 'M30 18 63 4'} />
                )}
                <circle cx={30} cy={18} r={2.5} />
                <circle cx={66} cy={18} r={2.5} />
            </svg>
            <p>
                <b>
                    {name} is {words}
                </b>
                <br />
                <span class="faint">{coil_ma !== null && `Coil: ${coil_ma.toFixed(1)} mA`}</span>
            </p>
        </div>
    );
}

export function Relays(): JSX.Element | null {
    const relays = shownCard.value?.relays ?? [];
    if (relays.length === 0) return null;
    return (
        <section aria-label="Relays">
            <div class="row">
                <h3 class="grow">{relays.length > 1 ? 'Relays' : 'Relay'}</h3>
                <Button
                    icon={speaker.value ? Volume2 : VolumeX}
                    label="Hear the relay click"
                    aria-pressed={speaker.value !== null}
                    onClick={toggleClicks}
                />
            </div>
            {relays.map(Drawing)}
        </section>
    );
}
