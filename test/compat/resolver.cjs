// Gives the library and its tests the packages of this folder, where it has them.
const { devDependencies } = require('./package.json');

const packages = Object.keys(devDependencies);

module.exports = (request, options) => {
  if (options.basedir.includes('node_modules')) return options.defaultResolver(request, options);
  // Nest 11 runs on Express 5, which has the plain name here.
  const name = request === 'express' ? 'express4' : request;
  const isOurs = packages.some((each) => name === each || name.startsWith(`${each}/`));
  return options.defaultResolver(name, isOurs ? { ...options, basedir: __dirname } : options);
};
