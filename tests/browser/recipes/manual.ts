// Reads the steps out of the manual's page of recipes, in either language.
import fs from 'node:fs';
import path from 'node:path';
import { root } from '../../../scripts/project';

/** A name on the screen, and the value to give it. A button has none. */
export interface Step {
  name: string;
  /** As the manual writes it: text to type stands in backticks, and the name of an option does not. */
  value?: string;
}

export interface Recipe {
  title: string;
  steps: Step[];
  query: object;
}

/** A row of the Shift report's table, with the steps of its recipe. */
export interface PanelQuery {
  title: string;
  type: string;
  steps: Step[];
}

function stepsOf(line: string): Step[] {
  return [...line.matchAll(/\*\*(.+?)\*\*(?:(?:: |：)([^;；]+))?/g)].map(([, name, value]) => ({ name, value }));
}

function listedSteps(section: string): Step[] {
  return (section.match(/^\d+\. .*/gm) ?? []).flatMap(stepsOf);
}

function recipeOf(section: string): Recipe {
  const [, query] = /```json\n(.*?)```/s.exec(section)!;
  return { title: section.split('\n')[0], steps: listedSteps(section), query: JSON.parse(query) };
}

function panelQueryOf(row: string, recipes: Recipe[]): PanelQuery {
  const [, title, visualization, link, further] = row.split('|').map((cell) => cell.trim());
  const { steps } = recipes.find((recipe) => link.startsWith(`[${recipe.title}]`))!;
  const ofChosenLines = steps.map(({ name, value }) => ({ name, value: value?.replace('.*.', '.$line.') }));
  return {
    title: title.replaceAll('`', ''),
    type: visualization.replace(' ', '').toLowerCase(),
    steps: [...ofChosenLines, ...stepsOf(further)],
  };
}

export function readManual(page: string) {
  const [, ...sections] = fs.readFileSync(path.join(root, 'docs', page), 'utf8').split(/^## /m);
  const [, variable, panels, annotation] = sections.pop()!.split(/^### /m);
  const recipes = sections.map(recipeOf);
  return {
    recipes,
    report: {
      variable: listedSteps(variable),
      queries: panels.match(/^\| `.*/gm)!.map((row) => panelQueryOf(row, recipes)),
      annotation: listedSteps(annotation),
    },
  };
}
