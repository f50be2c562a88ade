// GTK's own file dialogs.
import type { Screen } from './screen.js';
import { until } from './session.js';

/** The buttons then lie over the bare desktop, where one click too many does no harm. */
const PLACE = { x: 900, y: 560, width: 1000, height: 620 };
const ACCEPT_BUTTON = { x: PLACE.x + PLACE.width - 50, y: PLACE.y + PLACE.height - 24 };

/**
 * Types into the dialog with this title, and accepts it. The text is a path to choose or to save
 * to, or for a save dialog just a name.
 */
export async function answerFileDialog(screen: Screen, title: string | RegExp, text: string) {
  const dialog = await screen.window(title);
  await screen.place(dialog, PLACE);
  await screen.focus(dialog);
  // Completion can interfere with typing, so the field is read back before it is accepted.
  await until('the dialog holds the text', async () => {
    await screen.press('ctrl+l', 'ctrl+a');
    await screen.type(text);
    await screen.press('Delete', 'ctrl+a', 'ctrl+c');
    return (await screen.clipboard()) === text;
  });
  // The button does nothing until the dialog has looked at the path.
  await until('the dialog has closed', async () => {
    await screen.click(ACCEPT_BUTTON);
    return !(await screen.isOpen(dialog));
  });
}
