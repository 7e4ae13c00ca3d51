import { computed, effect, signal } from '@preact/signals';
import { preference } from './preference';

const systemDark = matchMedia('(prefers-color-scheme: dark)');
const systemIsDark = signal(systemDark.matches);
systemDark.addEventListener('change', () => (systemIsDark.value = systemDark.matches));

const chosen = preference<'system' | 'light' | 'dark'>('theme', 'system');

/** A canvas reads this, so as to be drawn again in the new colours. */
export const isDark = computed(() =>
    chosen.value === 'system' ? systemIsDark.value : chosen.value === 'dark',
);

/** Going back to the system's own look follows the system again. */
export function toggleTheme(): void {
    const other = isDark.value ? 'light' : 'dark';
    chosen.value = isDark.value === systemIsDark.value ? other : 'system';
}

effect(() => {
    document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light';
});
