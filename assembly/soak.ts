// The entry point of the build for the soak. It is not shipped.

export * from './index';
export { takeFastPaths } from './census';
