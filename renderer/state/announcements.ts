import { create } from 'zustand';
import { api, failureOf } from '../ipc/api.js';
import type { Tone } from '../ui/tone.js';

/** An action is a button beside a piece of news. */
export interface Action {
  readonly label: string;
  readonly run: () => unknown;
}

export interface Announcement {
  readonly tone: Tone;
  readonly message: string;
  readonly actions?: readonly Action[];
}

/** Holds the last thing that happened. It is shown until it is replaced, dismissed or withdrawn. */
export const useAnnouncement = create<{ current?: Announcement | undefined }>(() => ({}));

export function announce(announcement: Announcement | undefined): void {
  useAnnouncement.setState({ current: announcement });
}

/** Takes back an announcement whose cause has ended, unless another has taken its place. */
export function withdraw(announcement: Announcement): void {
  if (useAnnouncement.getState().current === announcement) announce(undefined);
}

/** Takes back the news of a success, which would be mistaken for that of whatever happens next. */
export function withdrawSuccess(): void {
  if (useAnnouncement.getState().current?.tone === 'success') announce(undefined);
}

/**
 * Lets something that the user asked for run on its own, and shows its failure if it has one. A
 * cancel is no failure.
 */
export function perform(work: unknown): void {
  Promise.resolve(work).catch((error: unknown) => {
    const { code, message } = failureOf(error);
    if (code !== 'cancelled') announce({ tone: 'error', message });
  });
}

export function showInFolderAction(path: string): Action {
  return { label: 'Show in Folder', run: () => api.showInFolder({ path }) };
}

/** Says that something was written, and offers to show it. */
export function announceSaved(message: string, path: string): void {
  announce({ tone: 'success', message, actions: [showInFolderAction(path)] });
}
