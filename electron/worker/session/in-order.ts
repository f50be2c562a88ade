import { createQueue } from '../../../shared/queue.js';

/**
 * Edits, and a change of the archive beneath them, take turns here so that neither sees half of the
 * other.
 */
export const inOrder = createQueue();
