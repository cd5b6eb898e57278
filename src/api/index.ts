export { Api, type ResourceCaller } from './Api';
export { messageOf, positionOf } from './messageOf';
export type * from './types';
export { translateMessage } from './translateMessage';
