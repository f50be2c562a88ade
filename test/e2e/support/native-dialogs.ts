// Native dialogs cannot be driven, so these stand in for the operating system's side of them.
import type { ElectronApplication } from '@playwright/test';

type Method = 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox';

/** Answers the next call of a dialog. The result tells what it was shown with, once it has been. */
async function answerNext(app: ElectronApplication, method: Method, answer: object) {
  const record = await app.evaluateHandle(
    ({ dialog }, { method, answer }) => {
      const record = { options: undefined };
      const original = dialog[method];
      dialog[method] = async (...args) => {
        dialog[method] = original;
        record.options = args.at(-1);
        if (!('button' in answer)) return answer;
        const response = record.options.buttons.indexOf(answer.button);
        if (response < 0) throw new Error(`The question has no button “${answer.button}”.`);
        return { response, checkboxChecked: false };
      };
      return record;
    },
    { method, answer },
  );
  return { shownWith: () => record.evaluate(({ options }) => options) };
}

/** No paths means Cancel. */
export function answerOpenDialog(app: ElectronApplication, filePaths: string[]) {
  return answerNext(app, 'showOpenDialog', { canceled: filePaths.length === 0, filePaths });
}

/** No path means Cancel. */
export function answerSaveDialog(app: ElectronApplication, filePath = '') {
  return answerNext(app, 'showSaveDialog', { canceled: filePath === '', filePath });
}

export function answerMessageBox(app: ElectronApplication, button: string) {
  return answerNext(app, 'showMessageBox', { button });
}
