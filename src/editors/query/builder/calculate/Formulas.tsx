import React from 'react';

import { t } from '@grafana/i18n';

import type { Position } from '../../../../api';
import { EditorField, TextBox, example } from '../../../../components';
import { type Formula, readsAggregates } from '../../../../model';
import type { PartProps } from '../../edit';
import { PartRow } from '../PartRow';
import { formulaWithPer, PerField } from '../PerField';
import type { Signal } from '../signals/signal';
import { completionsFor } from './completions';
import { ExpressionBox } from './ExpressionBox';
import { faultIn } from './formulaText';

interface Props extends PartProps {
  signals: Signal[];
  /** The place for which the backend refuses the query. */
  faultAt?: Position;
}

export function Formulas({ query, edit, signals, faultAt }: Props) {
  const formulas = query.formulas ?? [];
  const store = (changed: Formula[]) => edit({ formulas: changed.length > 0 ? changed : undefined });
  return formulas.map((formula, index) => {
    const change = (fields: Formula) =>
      store(formulas.map((other, at) => (at === index ? { ...other, ...fields } : other)));
    const number = index + 1;
    return (
      <PartRow
        key={index}
        removeLabel={t('formulas.remove-formula', 'Remove formula {{number}}', { number })}
        onRemove={() => store(formulas.filter((_, at) => at !== index))}
      >
        <EditorField
          label={t('formulas.formula', 'Formula {{number}}', { number })}
          width={56}
          tooltip={t(
            'formulas.result-holds-formulas',
            'The result holds the formulas in place of the chosen series, which then only pick the devices. A later formula can use the name of an earlier one.'
          )}
        >
          {(control) => (
            <ExpressionBox
              {...control}
              placeholder={example(readsAggregates(query) ? 'integral(power) / increase(tonnes)' : 'volts * amps')}
              completions={completionsFor(query, signals, formulas.slice(0, index))}
              fault={faultIn(formula, faultAt)}
              value={formula.expression}
              onChange={(expression) => change({ expression })}
            />
          )}
        </EditorField>
        <EditorField label={t('formulas.name', 'Name {{number}}', { number })} width={18}>
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('formulas.formula-2', 'The formula')}
              value={formula.name}
              onChange={(name) => change({ name })}
            />
          )}
        </EditorField>
        <EditorField label={t('formulas.unit', 'Unit {{number}}', { number })} width={12}>
          {(control) => (
            <TextBox
              {...control}
              placeholder={t('time-shift-field.none', 'None')}
              value={formula.unit}
              onChange={(unit) => change({ unit })}
            />
          )}
        </EditorField>
        {index === formulaWithPer(query) && <PerField query={query} edit={edit} />}
      </PartRow>
    );
  });
}
