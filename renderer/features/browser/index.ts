export { Breadcrumbs } from './breadcrumbs.js';
export { BrowserToolbar } from './browser-toolbar.js';
export { Browser } from './browser.js';
