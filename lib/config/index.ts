export { loadConfig, type LoadOptions } from './load-config.js';
