import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { writtenText } from '../../engine/ask';
import { useInquiry, type Inquiry } from '../../state/inquiry';
import { aboutCard, type Work } from '../../state/work';
import { Answered } from '../Answered';
import { Camera, type Aim } from './camera';
import { readDrawing, type Drawing } from './drawing';
import { Viewport } from './Viewport';

export const SHEET_FILE = 'schematic.svg';

export function useSheetInquiry(card: Work): Inquiry {
    const question = aboutCard('export', { options: [`schematic=${SHEET_FILE}`] }, card);
    return useInquiry(question, { urgent: true });
}

/** While the inquiry is stale, `drawing` and `board` are those before. */
export function useDrawing(card: Work): {
    inquiry: Inquiry;
    drawing: Drawing | null;
    board: string;
} {
    const inquiry = useSheetInquiry(card);
    const text = useMemo(() => writtenText(inquiry.answer, SHEET_FILE), [inquiry.answer]);
    const drawing = useMemo(() => (text === null ? null : readDrawing(text)), [text]);
    return { inquiry, drawing, board: inquiry.answer?.question.operands[0] ?? '' };
}

interface Props {
    card: Work;
    /** Pins, parts and nets to ring. Unless it `stays`, the view moves to them. */
    lit?: readonly string[];
    stays?: boolean;
    label?: string;
    /** Sheets that are given the same signal pan and zoom together. It starts as null. */
    aim?: Signal<Aim | null>;
}

/** A card's schematic, to look at. It fills a flex column, such as a Panel. */
export function Sheet({ card, lit = [], stays, label = 'The drawing', aim }: Props): JSX.Element {
    const { inquiry, drawing, board } = useDrawing(card);
    const camera = useMemo(() => new Camera(aim), [aim]);
    return (
        <Answered inquiry={inquiry}>
            {() => drawing && <Viewport {...{ label, drawing, board, camera, lit, stays }} />}
        </Answered>
    );
}
