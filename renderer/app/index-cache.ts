import { formatSize } from '../../shared/format.js';
import { api } from '../ipc/api.js';
import { announce } from '../state/announcements.js';

export async function clearIndexCache(): Promise<void> {
  const freed = await api.clearIndexCache();
  const message =
    freed === 0
      ? 'The index cache is empty.'
      : `Cleared the index cache: ${formatSize(freed)} freed.`;
  announce({ tone: 'success', message });
}
