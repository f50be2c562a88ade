import { z } from 'zod';

/**
 * Gathers the paths met by the parse in progress. Parsing is synchronous, so there is only ever
 * one.
 */
let met: string[] | undefined;

/**
 * Stands for a path on disk. The main process lets a call through only if the user gave each such
 * path to that window: by dialog, drop or argument. Never take a path on disk as a plain
 * `z.string()`.
 */
export const userPath = z.string().overwrite((path) => {
  met?.push(path);
  return path;
});

/**
 * Validates a payload, and lists every `userPath` in it. It gives undefined for a malformed one.
 */
export function parsePayload(
  schema: z.ZodType,
  payload: unknown,
): { input: unknown; paths: readonly string[] } | undefined {
  const paths: string[] = [];
  met = paths;
  try {
    const parsed = schema.safeParse(payload);
    return parsed.success ? { input: parsed.data, paths } : undefined;
  } finally {
    met = undefined;
  }
}
