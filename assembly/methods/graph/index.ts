export { decompose } from './eigen';
export { clearWorkspace, codeFrame, workspaceBytes } from './frame';
export { roundedError, smoothLevels } from './smooth';
export { choicesBytes } from './tree';
