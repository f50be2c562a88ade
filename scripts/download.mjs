import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { EnvHttpProxyAgent, fetch } from 'undici';

/** A download may be silent for this long before it counts as failed. */
const SILENCE_MS = 10_000;

/**
 * Gives the first of these variables that is set to something.
 *
 * @param {string[]} names
 */
function setting(...names) {
  return names.map((name) => process.env[name]).find(Boolean) ?? '';
}

/**
 * Gives a proxy's address, which curl and npm let people write without a scheme.
 *
 * @param {string[]} names
 */
function proxy(...names) {
  const address = setting(...names);
  if (address === '') return '';
  const url = address.includes('://') ? address : `http://${address}`;
  // The address is not repeated, since it may hold a password.
  if (!URL.canParse(url)) throw new Error('the proxy’s address is not a URL');
  return url;
}

/** Node's own `fetch` knows no proxy. npm hands its settings to scripts as `npm_config_*`. */
function proxyAgent() {
  return new EnvHttpProxyAgent({
    httpProxy: proxy('npm_config_proxy', 'http_proxy', 'HTTP_PROXY'),
    httpsProxy: proxy('npm_config_https_proxy', 'npm_config_proxy', 'https_proxy', 'HTTPS_PROXY'),
    noProxy: setting('npm_config_noproxy', 'no_proxy', 'NO_PROXY'),
    // Many proxies allow a tunnel only to the port of HTTPS.
    proxyTunnel: false,
  });
}

/**
 * `fetch` says only that it failed. The reason is at the end of a chain of causes.
 *
 * @param {unknown} error
 * @returns {unknown}
 */
function firstCause(error) {
  return error instanceof Error && error.cause instanceof Error ? firstCause(error.cause) : error;
}

/**
 * Saves what is at an address, through the proxy that npm or the environment names.
 *
 * @param {string} url
 * @param {string} file
 */
export async function download(url, file) {
  const dispatcher = proxyAgent();
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(new Error('the server is silent')), SILENCE_MS);
  try {
    const { ok, status, body } = await fetch(url, { dispatcher, signal: silence.signal });
    if (!ok || body === null) throw new Error(`the server answered ${status}`);
    await pipeline(async function* () {
      for await (const chunk of body) {
        timer.refresh();
        yield chunk;
      }
    }, createWriteStream(file));
  } catch (error) {
    throw firstCause(error);
  } finally {
    clearTimeout(timer);
    await dispatcher.destroy();
  }
}
