import './ui/tokens.css';
import './ui/base.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { connectCommands } from './frame/commands.js';
import { connectDrops } from './frame/drops.js';
import { connectWindow } from './frame/window-store.js';

connectCommands();
connectDrops();
await connectWindow();

const root = document.getElementById('root');
if (root === null) throw new Error('The page has no root element.');
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
