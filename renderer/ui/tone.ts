import { CircleCheck, Info, OctagonX, TriangleAlert, type LucideIcon } from 'lucide-react';

/** Colour stands for these statuses. Every `Severity` is one. */
export type Tone = 'success' | 'note' | 'warning' | 'error';

/** Each tone has a shape of its own, so that colour never carries a status alone. */
export const TONE_ICONS: Readonly<Record<Tone, LucideIcon>> = {
  success: CircleCheck,
  note: Info,
  warning: TriangleAlert,
  error: OctagonX,
};
