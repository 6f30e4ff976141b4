import { parentPort, workerData } from 'node:worker_threads';
import { runGappaTask } from './gappa-task.js';

parentPort?.postMessage(await runGappaTask(workerData));
