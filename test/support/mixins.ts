/** Copies all members of each mixin's prototype, `constructor` too, as many projects' helpers do. */
export function applyMixins(type, mixins) {
  for (const { prototype } of mixins)
    Object.defineProperties(type.prototype, Object.getOwnPropertyDescriptors(prototype));
  return type;
}

/** A class decorator that puts the class behind a Proxy, with the metadata that it has so far. */
export function Proxied() {
  return (type) => {
    const proxy = new Proxy(type, {});
    for (const key of Reflect.getOwnMetadataKeys(type))
      Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, type), proxy);
    return proxy;
  };
}

/** What instrumentation does to an object: its methods run on the object behind the Proxy. */
export function instrumented(instance) {
  return new Proxy(instance, {
    get(target, key) {
      const member = target[key];
      if (typeof member !== 'function' || key === 'constructor') return member;
      return Object.setPrototypeOf((...args) => member.apply(target, args), member);
    },
  });
}
