// One thread of the command.

import { serve } from '../../pool/serve.js';
import * as jobs from '../batch/jobs.js';
import { limitGarbage } from '../garbage.js';
import * as frames from './functions.js';

serve({ ...jobs, ...frames }, limitGarbage);
