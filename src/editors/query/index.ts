export { QueryEditorHelp } from './help/QueryEditorHelp';
export { QueryEditor } from './QueryEditor';
