import React, { useEffect, useRef, useState } from 'react';

import { t } from '@grafana/i18n';
import { CodeEditor, type Monaco, type MonacoEditor } from '@grafana/ui';

import type { Api, Position } from '../../api';
import { attachScope, errorSpan, languageId, registerLanguages } from '../../language';
import type { Model } from '../../model';
import { useAsync } from '../useAsync';
import { useLatestRef } from '../useLatestRef';
import { variableNames } from '../variableNames';

export interface SqlEditorProps {
  api: Api;
  model: Model;
  database?: string;
  value: string;
  /** Called on leaving the editor and before `onRun`, only for a change. */
  onChange: (sql: string) => void;
  /** Called on Ctrl/Cmd+Enter. */
  onRun?: () => void;
  /** Why `value` failed. The editor shows it at `position`. */
  error?: string;
  position?: Position;
  label?: string;
  /** The editor takes the focus each time that this number rises, or as soon as it has loaded. */
  focusRequests?: number;
}

const MIN_HEIGHT = 96;
const MAX_HEIGHT = 400;
const MARKER_OWNER = 'native-iotdb';

export function SqlEditor(props: SqlEditorProps) {
  const { model, value, error, position, focusRequests, label = 'SQL' } = props;
  const version = useAsync(true, () => props.api.server()).value?.version;
  // Monaco keeps the callbacks that it was mounted with.
  const latest = useLatestRef({ ...props, version });
  const edited = useRef(false);
  const [mounted, setMounted] = useState<{ editor: MonacoEditor; monaco: Monaco }>();
  // Enter starts a new line, unless the user has asked for suggestions or moved among them. Tab always takes one.
  const [picking, setPicking] = useState(false);
  const [height, setHeight] = useState(MIN_HEIGHT);

  const commit = (sql: string) => {
    // Monaco evens out line ends, so its text can differ from a stored query that nobody edited.
    if (edited.current && sql !== latest.current.value) {
      latest.current.onChange(sql);
    }
    edited.current = false;
  };

  const onMount = (editor: MonacoEditor, monaco: Monaco) => {
    const text = editor.getModel();
    if (!text) {
      return;
    }
    attachScope(text, () => ({ ...latest.current, variables: variableNames() }));
    text.onDidChangeContent(() => {
      edited.current = true;
      setPicking(false);
      monaco.editor.setModelMarkers(text, MARKER_OWNER, []);
    });
    editor.onKeyDown(({ keyCode, ctrlKey }) => {
      const { UpArrow, DownArrow, Space } = monaco.KeyCode;
      if (keyCode === UpArrow || keyCode === DownArrow || (keyCode === Space && ctrlKey)) {
        setPicking(true);
      }
    });
    // An action belongs to its editor; a command would run the page's last editor from all of them.
    editor.addAction({
      id: 'native-iotdb.run',
      label: t('sql-editor.run-query', 'Run query'),
      keybindings: [monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter],
      run: () => {
        editor.trigger('run', 'hideSuggestWidget', undefined);
        commit(editor.getValue());
        latest.current.onRun?.();
      },
    });
    const fit = () => setHeight(Math.min(Math.max(editor.getContentHeight(), MIN_HEIGHT), MAX_HEIGHT));
    editor.onDidContentSizeChange(fit);
    editor.onDidDispose(() => text.dispose());
    fit();
    setMounted({ editor, monaco });
  };

  useEffect(() => {
    const text = mounted?.editor.getModel();
    if (!mounted || !text) {
      return;
    }
    const span = position && !edited.current ? errorSpan(position, value, error) : undefined;
    const markers = error && span ? [{ ...span, message: error, severity: mounted.monaco.MarkerSeverity.Error }] : [];
    mounted.monaco.editor.setModelMarkers(text, MARKER_OWNER, markers);
  }, [mounted, error, position, value]);

  useEffect(() => {
    if (focusRequests) {
      mounted?.editor.focus();
    }
  }, [mounted, focusRequests]);

  return (
    <CodeEditor
      language={languageId(model)}
      value={value}
      height={height}
      showLineNumbers
      showMiniMap={false}
      onBeforeEditorMount={registerLanguages}
      onEditorDidMount={onMount}
      onBlur={commit}
      onSave={commit}
      monacoOptions={{
        ariaLabel: label,
        wordWrap: 'on',
        folding: false,
        scrollBeyondLastLine: false,
        renderLineHighlight: 'none',
        wordBasedSuggestions: false,
        acceptSuggestionOnEnter: picking ? 'on' : 'off',
        unicodeHighlight: { ambiguousCharacters: false },
      }}
    />
  );
}
