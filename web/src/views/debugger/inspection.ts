// Looking into the session, and changing it.
import { computed } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';
import { askSession, moment, refresh } from '../../state/session/session';
import { toast } from '../../ui/Toasts';
import { paused } from './source/running';

const LOOK_EVERY_NS = 1e8;

interface Inspection<Json> {
    json: Json | null;
    error: string | null;
}

const NOTHING = { json: null, error: null };

/** Asks again whenever `occasion` changes. Null options ask nothing. */
export function useInspection<Json>(options: string[] | null, occasion: unknown): Inspection<Json> {
    const [seen, setSeen] = useState<Inspection<Json>>(NOTHING);
    useEffect(() => {
        let isWanted = true;
        if (!options) setSeen(NOTHING);
        else
            void askSession((session) => session.inspect(options)).then((reply) => {
                if (isWanted) setSeen((reply as Inspection<Json> | null) ?? NOTHING);
            });
        return () => void (isWanted = false);
    }, [JSON.stringify(options), occasion]);
    return options ? seen : NOTHING;
}

/** Changes at each pause or edit, and some times a second while the computer runs. */
export const occasion = computed(
    () => paused.value ?? Math.floor((moment.value?.ns ?? 0) / LOOK_EVERY_NS),
);

/** Says why, if the library refuses. */
export async function changeSession(
    name: 'poke' | 'set_registers',
    ...values: (number | string)[]
): Promise<boolean> {
    const refusal = await askSession((session) => session.call(name, ...values));
    if (refusal !== null) toast('warn', refusal);
    await refresh();
    return refusal === null;
}

/** The value at the stop before this one, to mark what has changed since. */
export function usePrevious<Value>(value: Value | null, ns: number | undefined): Value | null {
    const seen = useRef({ ns, value, before: null as Value | null }).current;
    if (ns === undefined || value === null) return null;
    if (ns !== seen.ns) seen.before = seen.value;
    Object.assign(seen, { ns, value });
    return seen.before;
}
