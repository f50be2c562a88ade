import type { Finding } from '../../shared/finding.js';
import { visibleText } from '../../shared/visible-text.js';

export function findingLine({ severity, code, path, message }: Finding): string {
  return visibleText(`${severity}: ${path === '' ? '' : `${path}: `}${message} [${code}]`);
}
