export { StackBar } from './stack-bar.js';
export { openSeveral, TogetherQuestion } from './together-question.js';
