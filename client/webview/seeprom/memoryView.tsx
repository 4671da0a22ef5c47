import type { ComponentChildren, VNode } from 'preact';
import { ChipMap } from './chipMap';
import { ComparisonBar } from './comparisonBar';
import { EccBar } from './eccBar';
import { Finder } from './finder';
import { Grid } from './grid';
import type { Inspection } from './inspection';
import { Outline } from './outline';

interface Props {
  inspection: Inspection;
  /** Stands between the search fields and the map. */
  children?: ComponentChildren;
}

/** What the live panel and the file editor both have between their toolbar and their selection. */
export function MemoryView({ inspection, children }: Props): VNode {
  return (
    <>
      <Finder inspection={inspection} />
      {children}
      <EccBar inspection={inspection} />
      <ComparisonBar inspection={inspection} />
      <ChipMap inspection={inspection} />
      <div class="memory">
        {inspection.options.outline && <Outline inspection={inspection} />}
        <Grid inspection={inspection} />
      </div>
    </>
  );
}
