// Times one task in a fresh process, and prints the milliseconds as JSON.
const FIELDS = Array.from({ length: 10 }, (_, index) => index);

/** A class with ten fields, and rules on them if the library is given. */
function tenFields(index, v) {
  const names = FIELDS.map((field) => `field${field}of${index}`);
  const type = new Function(`return class Dto${index} { ${names.join('; ')} }`)();
  for (const field of v ? FIELDS : []) {
    const rules =
      field % 2
        ? [v.Type(String), v.Length({ min: 1, max: 50 })]
        : [v.Type(Number), v.Integer(), v.Range({ min: 1, max: 99 })];
    for (const rule of [v.NotNull(), ...rules]) rule(type.prototype, names[field]);
  }
  return {
    type,
    input: Object.fromEntries(names.map((name, field) => [name, field % 2 ? 'a' : 5])),
  };
}

async function firstUses(use) {
  const v = await import('validate-on-call');
  const validator = v.createValidator();
  return Array.from({ length: 101 }, (_, index) => {
    const { type, input } = tenFields(index, v);
    const start = performance.now();
    if (use(validator, type, input).length > 0) throw new Error('Valid input was refused.');
    return performance.now() - start;
  });
}

async function startNest(hasRules) {
  const start = performance.now();
  await import('reflect-metadata');
  const { Body, Controller, Module, Post } = await import('@nestjs/common');
  const { NestFactory } = await import('@nestjs/core');
  const v = hasRules ? await import('validate-on-call') : undefined;
  const imports = v ? [(await import('validate-on-call/nest')).ValidateOnCallModule.forRoot()] : [];
  const controllers = Array.from({ length: 300 }, (_, index) => {
    class Resource {
      create(body) {
        return body;
      }
    }
    const { prototype } = Resource;
    Reflect.defineMetadata('design:paramtypes', [tenFields(index, v).type], prototype, 'create');
    Body()(prototype, 'create', 0);
    Post()(prototype, 'create', Object.getOwnPropertyDescriptor(prototype, 'create'));
    Controller(`resource${index}`)(Resource);
    return Resource;
  });
  class App {}
  Module({ imports, controllers })(App);
  const app = await (await NestFactory.create(App, { logger: false })).init();
  const time = performance.now() - start;
  await app.close();
  return time;
}

const TASKS = {
  validate: () => firstUses((validator, type, input) => validator.validate(input, { as: type })),
  bind: () => firstUses((validator, type, input) => validator.bind(type, input).violations),
  nest: () => startNest(false),
  'nest with rules': () => startNest(true),
};

console.log(JSON.stringify(await TASKS[process.argv[2]]()));
