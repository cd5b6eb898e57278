export * from './annotation';
export * from './live';
export * from './logs';
export * from './official';
export * from './query';
export * from './settings';
export * from './simpleJson';
export * from './variable';
