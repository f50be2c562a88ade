// This file has the means to declare an IPC call: its payload, its result and who answers it.

import { z } from 'zod';

// Zod would otherwise compile its parsers with `new Function`, which the page's policy forbids.
z.config({ jitless: true });

/** Says who answers a call. */
export type Route =
  /** The main process answers. */
  | 'main'
  /** The worker that holds the window's archive answers. */
  | 'query'
  /**
   * The same worker answers, but only to the main process or a job: the page cannot make this call.
   */
  | 'internal'
  /**
   * The call gets a worker of its own. It shows on the taskbar, and closing the window asks first.
   */
  | 'job'
  /**
   * The call gets a worker of its own, for work that the user need not know about and that changes
   * nothing.
   */
  | 'background';

/** Carries a type, and nothing at run time. Only what comes from the page needs a schema. */
export interface Shape<T> {
  readonly type?: T;
}

export function shape<T>(): Shape<T> {
  return {};
}

export interface Signature<
  R extends Route = Route,
  Input extends z.ZodType = z.ZodType,
  Output = unknown,
  Item = unknown,
> {
  readonly route: R;
  readonly input: Input;
  readonly output: Shape<Output>;
  /** The call streams items of this shape ahead of its result. */
  readonly item: Shape<Item>;
}

type Declare<R extends Route> = <Input extends z.ZodType, Output = void, Item = never>(
  input: Input,
  output?: Shape<Output>,
  item?: Shape<Item>,
) => Signature<R, Input, NoInfer<Output>, NoInfer<Item>>;

function routeTo<R extends Route>(route: R): Declare<R> {
  return (input, output = {}, item = {}) => ({ route, input, output, item });
}

export const mainCall = routeTo('main');
export const query = routeTo('query');
export const internalQuery = routeTo('internal');
export const job = routeTo('job');
export const backgroundJob = routeTo('background');
