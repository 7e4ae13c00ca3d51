import { redo, undo } from '../state/work';

/** A field that takes text has an undo of its own. An empty one has nothing to undo. */
function isTyping(target: EventTarget | null): boolean {
    if (target instanceof HTMLInputElement)
        return target.type !== 'checkbox' && target.value !== '';
    return (
        target instanceof HTMLTextAreaElement ||
        (target instanceof HTMLElement && target.isContentEditable)
    );
}

export function undoOnShortcut(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    const isShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && /^[yz]$/.test(key);
    if (!isShortcut || event.defaultPrevented || isTyping(event.target)) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) redo();
    else undo();
}
