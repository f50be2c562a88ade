import './ui/tokens.css';
import './ui/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app/app.js';
import { connectErrands } from './app/errands.js';
import { openOrPack } from './app/open-or-pack.js';
import { connectPaste } from './app/paste.js';
import { connectCommands } from './state/commands.js';
import { connectDrops } from './state/drops.js';
import { connectWindow } from './state/window.js';

connectCommands();
connectDrops(openOrPack);
connectPaste();
await connectWindow();
connectErrands();

const root = document.getElementById('root');
if (root === null) throw new Error('The page has no root element.');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
