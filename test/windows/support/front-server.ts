// Runs on Windows Node, and answers for the library and the window's worker. See remote-fronts.ts.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { type Front, Refusal } from '../../parity/fronts/front.js';
import { library } from '../../parity/fronts/library.js';
import { windowFront } from '../../parity/fronts/window.js';

const [scratch = '', secret] = process.argv.slice(2);
/** The fronts by their names, and then each archive that is opened by a number. */
const objects = new Map<string, object>([
  ['library', library],
  ['window', windowFront(scratch, { reusesJobThread: true })],
]);

async function answer({ target, method, args }) {
  const value = await (objects.get(target) as Front)[method](...args);
  if (method !== 'open') return value;
  const id = String(objects.size);
  objects.set(id, value);
  return { id, methods: Object.keys(value) };
}

const server = createServer(async (request, response) => {
  if (request.url !== `/${secret}`) return void response.writeHead(404).end();
  const reply = await answer(await json(request)).then(
    (value) => ({ value }),
    (error) => (error instanceof Refusal ? { refusal: error.message } : { fault: error.stack }),
  );
  response.end(JSON.stringify(reply));
}).listen(0, '127.0.0.1', () => console.log((server.address() as AddressInfo).port));
server.keepAliveTimeout = 0;
