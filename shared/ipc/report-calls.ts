import { z } from 'zod';
import { job } from './signature.js';
import { userPath } from './user-path.js';

export const reportCalls = {
  exportReport: job(z.object({ path: userPath, format: z.enum(['text', 'json']) })),
};
