// Neither library has these in its main entry point, nor types beside them.

declare module 'class-transformer/cjs/storage.js' {
  export const defaultMetadataStorage: unknown;
}

declare module 'class-validator/cjs/validation/ValidationUtils.js' {
  export const ValidationUtils: {
    replaceMessageSpecialTokens(message: unknown, args: object): string | undefined;
  };
}
