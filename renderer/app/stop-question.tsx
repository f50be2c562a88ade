import { useEffect, useState, type ReactNode } from 'react';
import type { EventData } from '../../shared/ipc/map.js';
import { api, listen } from '../ipc/api.js';
import { perform } from '../state/announcements.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';

/** Asks before closing the window stops its jobs. It goes by itself if they end meanwhile. */
export function StopQuestion(): ReactNode {
  const [question, setQuestion] = useState<EventData<'stopRequested'>>();
  useEffect(() => listen('stopRequested', setQuestion), []);
  if (question === undefined) return null;

  const answer = (stop: boolean) => (): void => {
    setQuestion(undefined);
    perform(api.answerStop({ stop }));
  };
  return (
    <Dialog
      title={`Stop the work in this window and ${question.isQuitting ? 'quit' : 'close it'}?`}
      onClose={answer(false)}
      actions={
        <>
          <Button variant="danger" onClick={answer(true)}>
            {question.isQuitting ? 'Stop and Quit' : 'Stop and Close'}
          </Button>
          <Button variant="primary" onClick={answer(false)}>
            Keep Working
          </Button>
        </>
      }
    >
      <p>
        Stopping leaves existing archives as they are. An unfinished extraction can be rolled back
        the next time Tarsier starts.
      </p>
    </Dialog>
  );
}
