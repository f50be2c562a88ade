import envPaths from 'env-paths';

/**
 * Gives the folder where Electron, and the programs that only the tests run, are kept once they
 * have been fetched.
 */
export function runtimeCache() {
  return process.env.TARSIER_RUNTIME_CACHE ?? envPaths('tarsier-runtime', { suffix: '' }).cache;
}
