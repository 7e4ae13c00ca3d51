// What there is to choose from, and what choosing does to the work.
import { SHIPPED_BOARDS, type ShippedBoards } from '../../state/folder/names';
import { useInquiry } from '../../state/inquiry';
import { filesOfKind } from '../../state/kinds';
import { changeWork, work, type Work } from '../../state/work';
import { toast } from '../../ui/Toasts';

export interface Board {
    name: string;
    title: string | null;
}

/** The user's own come first. */
export function useBoards(): Board[] {
    const shipped = useInquiry<ShippedBoards>(SHIPPED_BOARDS, { urgent: true });
    const own = filesOfKind('board', 'design').map(({ path, description }) => ({
        name: path,
        title: description,
    }));
    return [...own, ...(shipped.answer?.json?.boards ?? [])];
}

/** The values that an option, such as "with", is given. */
export function settingsOf(option: string, { settings }: Work = work.value): string[] {
    return settings
        .filter((given) => given.startsWith(`${option}=`))
        .map((given) => given.slice(option.length + 1));
}

export function withSettings(old: Work, option: string, values: readonly string[]): Work {
    const others = old.settings.filter((given) => !given.startsWith(`${option}=`));
    return { ...old, settings: [...others, ...values.map((value) => `${option}=${value}`)] };
}

type Change = (old: Work) => Work;

/** If the library refuses the change, it is made without `what`, and the user is told why. */
async function changeOrDrop(change: Change, drop: Change, what: string): Promise<void> {
    const refusal = await changeWork(change);
    if (refusal === null) return;
    const second = await changeWork((old) => drop(change(old)));
    toast(
        'bad',
        second ??
            `${what} were left behind, and Undo brings them back. They do not fit here: ${refusal}`,
    );
}

export function chooseRevision(revision: string): Promise<void> {
    return changeOrDrop(
        (old) => ({ ...old, revision }),
        (next) => ({ ...next, edits: [] }),
        'Your edits',
    );
}

export function chooseHost(host: string): Promise<void> {
    return changeOrDrop(
        (old) => withSettings(old, 'host', [host]),
        (next) => withSettings(next, 'with', []),
        'The add-ons',
    );
}
