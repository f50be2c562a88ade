import { formatSize } from '../../shared/format.js';
import { announce } from '../frame/announcements.js';
import { api } from '../ipc/api.js';

export async function clearIndexCache(): Promise<void> {
  const freed = await api.clearIndexCache();
  const message =
    freed === 0
      ? 'The index cache is empty.'
      : `Cleared the index cache: ${formatSize(freed)} freed.`;
  announce({ tone: 'success', message });
}
