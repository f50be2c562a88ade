import { join } from 'node:path';

/** The variables that move the app's state, cache and preferences from the user's to `home`. */
export function privateFolders(home: string): Record<string, string> {
  if (process.platform === 'darwin') return { HOME: home };
  if (process.platform === 'win32') {
    return { APPDATA: join(home, 'roaming'), LOCALAPPDATA: join(home, 'local') };
  }
  return {
    XDG_CACHE_HOME: join(home, 'cache'),
    XDG_CONFIG_HOME: join(home, 'config'),
    XDG_DATA_HOME: join(home, 'data'),
    XDG_STATE_HOME: join(home, 'state'),
  };
}
