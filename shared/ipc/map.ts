import type { z } from 'zod';
import { browseCalls, browseEvents } from './browse-calls.js';
import { copyCalls } from './copy-calls.js';
import { createCalls } from './create-calls.js';
import { errandCalls, errandEvents } from './errand-calls.js';
import { extractCalls } from './extract-calls.js';
import { inspectCalls } from './inspect-calls.js';
import { locationCalls } from './location-calls.js';
import { reportCalls } from './report-calls.js';
import type { Route, Shape } from './signature.js';
import { stackCalls } from './stack-calls.js';
import { toolCalls, toolEvents } from './tool-calls.js';
import { windowCalls, windowEvents } from './window-calls.js';

/** Lists every call between the page, the main process and the workers. */
export const CALLS = {
  ...windowCalls,
  ...errandCalls,
  ...browseCalls,
  ...inspectCalls,
  ...reportCalls,
  ...locationCalls,
  ...extractCalls,
  ...copyCalls,
  ...createCalls,
  ...stackCalls,
  ...toolCalls,
};

/** Lists everything that the page is told without asking. */
export const EVENTS = { ...windowEvents, ...errandEvents, ...browseEvents, ...toolEvents };

type Calls = typeof CALLS;
type TypeOf<S> = S extends Shape<infer T> ? T : never;

export type Channel = keyof Calls;
export type ChannelTo<R extends Route> = {
  [C in Channel]: Calls[C]['route'] extends R ? C : never;
}[Channel];
export type PageChannel = ChannelTo<Exclude<Route, 'internal'>>;
export type WorkerChannel = ChannelTo<Exclude<Route, 'main'>>;

/** The caller passes this. */
export type Payload<C extends Channel> = z.input<Calls[C]['input']>;
/** The handler gets the payload in this form, validated and with its defaults. */
export type Input<C extends Channel> = z.output<Calls[C]['input']>;
export type Output<C extends Channel> = TypeOf<Calls[C]['output']>;
export type Item<C extends Channel> = TypeOf<Calls[C]['item']>;

export type EventName = keyof typeof EVENTS;
export type EventData<E extends EventName> = TypeOf<(typeof EVENTS)[E]>;
