/* global document */
import * as library from 'validate-on-call';
import run from './program.cjs';

let canEvaluate = true;
try {
  new Function('');
} catch {
  canEvaluate = false;
}
document.body.textContent = canEvaluate ? 'The policy is not in force.' : run(library, library);
