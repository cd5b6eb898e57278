export { Api, type ResourceCaller } from './Api';
export { messageOf } from './messageOf';
export type * from './types';
export { translateMessage } from './translateMessage';
