import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/Button';

const SHOWN_AT_ONCE = 40;

/** The start of a long list, and a button for more of it. */
export function useFirstFew<Item>(items: readonly Item[]): [Item[], JSX.Element | null] {
    const [most, setMost] = useState(SHOWN_AT_ONCE);
    const more = (
        <Button onClick={() => setMost(most + SHOWN_AT_ONCE)}>
            Show more ({items.length - most} left)
        </Button>
    );
    return [items.slice(0, most), items.length > most ? more : null];
}
