/** Searching, comparing and converting. */
export const toolCalls = {};
