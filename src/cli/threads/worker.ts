// One thread of the command.

import { limitGarbage } from '../../pool/garbage.js';
import { serve } from '../../pool/serve.js';
import * as jobs from '../batch/jobs.js';
import * as frames from './functions.js';

serve({ ...jobs, ...frames }, limitGarbage);
