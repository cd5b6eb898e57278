export * from './annotation';
export * from './live';
export * from './official';
export * from './query';
export * from './settings';
export * from './simpleJson';
export * from './variable';
