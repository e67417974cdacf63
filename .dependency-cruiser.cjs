// A folder of lib imports only from those before it.
const layers = [
  'report',
  'formats',
  'messages',
  'declare',
  'shape',
  'sources',
  'resolve',
  'engine',
  'bind',
  'serialize',
  'describe',
  'constraints',
  'rules',
  'validator',
  'intercept',
  'schema',
  'config',
];

// So does a folder within this one. The files that stand directly in it come last.
const rooms = { engine: ['run', 'check', 'traverse', 'plan', 'interpret', 'compile'] };

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    ...layers.map((layer, index) =>
      forbid(
        `${layer}-imports-only-earlier-folders`,
        { path: `^lib/${layer}/` },
        {
          path: '^lib/',
          pathNot: `^lib/(${layers.slice(0, index + 1).join('|')})/`,
        },
      ),
    ),
    ...Object.entries(rooms).flatMap(([layer, names]) =>
      names.map((name, index) =>
        forbid(
          `${layer}-${name}-imports-only-earlier-folders`,
          { path: `^lib/${layer}/${name}/` },
          {
            path: `^lib/${layer}/`,
            pathNot: `^lib/${layer}/(${names.slice(0, index + 1).join('|')})/`,
          },
        ),
      ),
    ),
    forbid('no-circle', {}, { circular: true }),
    forbid(
      'back-ends-see-shapes-and-no-rules',
      { path: '^lib/(engine|bind|serialize|describe|schema)/' },
      {
        path: '^lib/(declare/(declarations|store|rule|mapping-data)\\.|sources/|rules/|resolve/(?!models|unchecked))',
      },
    ),
    forbid(
      'lib-loads-no-framework',
      { path: '^lib/' },
      { path: '^integrations/|node_modules/(@nestjs|express|rxjs|reflect-metadata)/' },
    ),
    forbid(
      'core-loads-no-node-module',
      { path: '^lib/', pathNot: '^lib/config/' },
      { dependencyTypes: ['core'] },
    ),
    forbid(
      'integrations-use-the-public-entry-points',
      { path: '^integrations/' },
      { path: '^lib/', pathNot: '^lib/(index|spi)\\.ts$' },
    ),
    forbid(
      'integrations-share-only-http-and-openapi',
      { path: '^integrations/([^/]+)/' },
      { path: '^integrations/', pathNot: '^integrations/($1|http|openapi)/' },
    ),
    forbid('imports-resolve', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
