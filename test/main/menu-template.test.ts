import { expect, test, vi } from 'vitest';
import { menuTemplate } from '../../electron/main/menu-template.js';
import { COMMAND_IDS, shortcutOf } from '../../shared/commands.js';

const flat = (entries) => entries.flatMap((entry) => [entry, ...flat(entry.submenu ?? [])]);

function itemsOf(setting: { isMac: boolean; hasSystemPanel: boolean }) {
  const actions = { run: vi.fn(), open: vi.fn(), clearRecent: vi.fn() };
  return { actions, items: flat(menuTemplate({ ...setting, recent: [] }, actions)) };
}

test.each([true, false])('every command has one item and its own keys (Mac: %s)', (isMac) => {
  const { items } = itemsOf({ isMac, hasSystemPanel: false });
  expect(items.flatMap(({ id }) => id ?? []).sort()).toEqual([...COMMAND_IDS].sort());
  const keys = COMMAND_IDS.flatMap((id) => shortcutOf(id, isMac) ?? []);
  expect(keys).toEqual([...new Set(keys)]);
});

test('in a file panel of macOS, the editing keys go to its fields by roles', () => {
  const { items } = itemsOf({ isMac: true, hasSystemPanel: true });
  for (const role of ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll']) {
    // An item with an id would be disabled along with the page's command.
    expect(items.filter((item) => item.role === role || item.id === role)).toEqual([{ role }]);
  }
});

test('outside a panel, Undo goes to the page, where it can take back an edit', () => {
  const { items, actions } = itemsOf({ isMac: true, hasSystemPanel: false });
  const undo = items.find(({ id }) => id === 'undo');
  expect(undo.role).toBeUndefined();
  undo.click();
  expect(actions.run).toHaveBeenCalledWith('undo');
});
