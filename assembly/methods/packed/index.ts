export { endOfControl, packPlane, scratchBytes, unpackPlane } from './planes';
export { copyHalves, surveyBytes } from './survey';
