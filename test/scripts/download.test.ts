import { execFile, execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { connect, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { needs } from '../support/needs.js';
import { scratch } from '../support/scratch.js';

const MODULE = new URL('../../scripts/download.mjs', import.meta.url).href;
const CONTENT = 'the release';
let folder: string;

beforeEach(() => {
  needs('openssl');
  folder = scratch();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mirror';
  const rest = '-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem';
  execFileSync('openssl', `${request} ${rest}`.split(' '), { cwd: folder, stdio: 'pipe' });
});

async function listen(server: http.Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Like the real release server, it sends the client on to another address. */
async function startMirror(scheme: string) {
  const answer: http.RequestListener = ({ url }, response) =>
    url === '/moved'
      ? response.end(CONTENT)
      : response.writeHead(302, { location: '/moved' }).end();
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(join(folder, name)));
  const server =
    scheme === 'https' ? https.createServer({ key, cert }, answer) : http.createServer(answer);
  return `${scheme}://${await listen(server)}/release.zip`;
}

async function startProxy(login?: string) {
  const methods = new Set<string>();
  const server = http.createServer(({ url, method }, response) => {
    methods.add(method!);
    http.get(url!, (answer) => answer.pipe(response.writeHead(answer.statusCode!, answer.headers)));
  });
  server.on('connect', ({ url, method, headers }, client) => {
    if (login !== undefined && headers['proxy-authorization'] !== `Basic ${btoa(login)}`) {
      return void client.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
    }
    methods.add(method!);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(client, connect(Number(url!.split(':')[1]), '127.0.0.1'), client, () => undefined);
  });
  return { address: await listen(server), methods };
}

/** In a process of its own, since only a new one can be told to trust the mirror's certificate. */
async function download(url: string, settings: Record<string, string>) {
  const others = Object.entries(process.env).filter(([name]) => !/proxy$/i.test(name));
  const env = { ...Object.fromEntries(others), ...settings, NODE_EXTRA_CA_CERTS: 'cert.pem' };
  const code = `import('${MODULE}').then((m) => m.download('${url}', 'out')).catch((error) => {
    console.log(error.message);
  })`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['-e', code], {
    cwd: folder,
    env,
  });
  return stdout + stderr || readFileSync(join(folder, 'out'), 'utf8');
}

test.each([
  ['https', 'HTTPS_PROXY', 'http://', 'CONNECT'],
  ['https', 'https_proxy', '', 'CONNECT'],
  ['https', 'npm_config_https_proxy', 'http://', 'CONNECT'],
  ['https', 'npm_config_proxy', 'http://', 'CONNECT'],
  ['http', 'http_proxy', 'http://', 'GET'],
])('%s goes through the proxy in %s', async (scheme, variable, prefix, method) => {
  const { address, methods } = await startProxy();
  expect(await download(await startMirror(scheme), { [variable]: prefix + address })).toBe(CONTENT);
  expect([...methods]).toEqual([method]);
});

test.each(['NO_PROXY', 'npm_config_noproxy'])('a host in %s is reached directly', async (name) => {
  const { address, methods } = await startProxy();
  const settings = { HTTPS_PROXY: `http://${address}`, [name]: 'localhost,127.0.0.1' };
  expect(await download(await startMirror('https'), settings)).toBe(CONTENT);
  expect([...methods]).toEqual([]);
});

test('a proxy gets the password in its address, and its refusal is reported', async () => {
  const { address } = await startProxy('me:p@ss');
  const url = await startMirror('https');
  expect(await download(url, { HTTPS_PROXY: `http://me:wrong@${address}` })).toMatch(/Proxy.*407/);
  expect(await download(url, { HTTPS_PROXY: `http://me:p%40ss@${address}` })).toBe(CONTENT);
});

test('a proxy’s address that is no URL is reported without being repeated', async () => {
  const settings = { HTTPS_PROXY: 'http://me:secret@[' };
  expect(await download(await startMirror('https'), settings)).toBe(
    'the proxy’s address is not a URL\n',
  );
});
