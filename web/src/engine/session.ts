// sideport.h's session, called from TypeScript. This runs only in a worker.
import type { Library, Pointer } from './library';
import type { Question } from './protocol';
import { STOPS, type Moment, type Move } from './session-protocol';

export class Session {
    private pointer: Pointer = 0;

    constructor(private readonly library: () => Library) {}

    /** Switches the computer on, as `run` would. Gives the library's refusal, or null. */
    open(card: Question, program: string | null, options: readonly string[]): string | null {
        const library = this.library();
        const board = card.operands[0] ?? '';
        const opened = library.call('sideport_card_open', library.context, board, card.options);
        this.pointer = opened && library.call('sideport_session_open', opened, program, options);
        const refusal = this.pointer ? null : library.error();
        library.call('sideport_card_close', opened);
        return refusal;
    }

    move(move: Move): Moment {
        const library = this.library();
        const stop = library.call(`sideport_session_${move}`, this.pointer);
        const ns = library.call('sideport_session_time', this.pointer);
        return { ns, stop: STOPS[stop] ?? 'interrupted' };
    }
}
