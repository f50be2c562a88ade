import type { toolCalls } from '../../../shared/ipc/tool-calls.js';
import type { Handlers } from '../call.js';

export const toolHandlers: Handlers<typeof toolCalls> = {};
