// This file moves the tree's cursor and selection, and opens, sorts and filters its rows.

import type { ColumnId, PlacedRow, Row, RowTarget } from '../../shared/ipc/browse-calls.js';
import { createQueue } from '../../shared/queue.js';
import { api } from '../ipc/api.js';
import { perform } from './announcements.js';
import { refreshRows, useTree } from './tree.js';

/** Says what going to a row does to the selection. */
export type SelectMode = 'only' | 'toggle' | 'range' | 'add-range' | 'none';

const { getState, setState } = useTree;

const steps = createQueue();

/** Only the worker knows every row, so a step takes a call. Each waits for the one before. */
export function inTurn(step: () => unknown): void {
  perform(steps(step));
}

function find(target: RowTarget): Promise<PlacedRow | undefined> {
  return api.findRow({ view: getState().view, target });
}

function select(nodes: number[], cursor: Row | undefined): void {
  const selection = nodes.length > 0 ? { nodes } : undefined;
  setState({ selection, cursor, focused: selection && cursor, line: undefined });
}

export async function pick(row: Row, how: SelectMode): Promise<void> {
  const { selection, view, pivot = row.node } = getState();
  const before = selection?.nodes ?? [];
  if (how === 'range' || how === 'add-range') {
    const range = await api.nodesBetween({ view, ends: [pivot, row.node] });
    select(how === 'range' ? Array.from(range) : [...new Set([...before, ...range])], row);
    setState({ pivot });
  } else if (how === 'none') {
    setState({ cursor: row });
  } else {
    const others = how === 'only' ? [] : before.filter((node) => node !== row.node);
    const isDropped = how === 'toggle' && others.length < before.length;
    select(isDropped ? others : [...others, row.node], row);
    setState({ pivot: row.node });
  }
}

export async function goTo(
  target: RowTarget,
  how: SelectMode,
  isCentred = false,
): Promise<boolean> {
  const row = await find(target);
  if (row === undefined) return false;
  await pick(row, how);
  setState({ request: { show: row.position, isCentred } });
  return true;
}

/** Finds the cursor's row as it is now, or the first row if the cursor's is not shown. */
export function cursorRow(): Promise<PlacedRow | undefined> {
  return find({ from: getState().cursor?.node, by: 0 });
}

export async function selectAll(): Promise<void> {
  const { view, cursor } = getState();
  const nodes = Array.from(await api.nodesBetween({ view }));
  const [first] = nodes;
  select(nodes, cursor ?? (first === undefined ? undefined : await find({ from: first, by: 0 })));
}

export function clearSelection(): void {
  select([], getState().cursor);
}

/** Opens or closes a folder, or the whole tree if none is given. */
export async function setOpen(folder: Row | undefined, open: boolean, deep = false): Promise<void> {
  const { view, cursor } = getState();
  await api.setOpen({ view, node: folder?.node ?? 0, open, deep });
  refreshRows();
  if (open || cursor === undefined) return;
  if (folder === undefined) select([], undefined);
  else if (cursor.path.startsWith(`${folder.path}/`)) await pick(folder, 'only');
}

/** Sorting by the same column again turns the order round. */
export function sortBy(sort: ColumnId): void {
  inTurn(async () => {
    const { view, selection } = getState();
    const descending = view.sort === sort ? !view.descending : sort === 'size' || sort === 'mtime';
    const sorted = { ...view, sort, descending };
    const from = selection && getState().cursor?.node;
    const row =
      from === undefined ? undefined : await api.findRow({ view: sorted, target: { from, by: 0 } });
    setState((now) => ({
      view: { ...sorted, filter: now.view.filter },
      request: { show: row?.position ?? 0, isCentred: true },
    }));
  });
}

/** When the filter is cleared, the selected match is shown in its place in the whole tree. */
export function setFilter(filter: string): void {
  const { view, focused } = getState();
  setState({ view: { ...view, filter }, request: { show: 0 } });
  if (filter !== '') select([], undefined);
  else if (focused !== undefined) revealNode(focused.node);
}

/** Selects an entry in the tree and scrolls to it; with `line`, its preview opens at that line. */
export function reveal(entry: number, line?: number): void {
  inTurn(async () => {
    await show({ entry });
    if (line !== undefined) setState({ line: { number: line } });
  });
}

export function revealNode(node: number): void {
  inTurn(() => show({ node }));
}

export async function show(target: RowTarget): Promise<void> {
  if ((await goTo(target, 'only', true)) || getState().view.filter === '') return;
  setState(({ view }) => ({ view: { ...view, filter: '' } }));
  await goTo(target, 'only', true);
}
