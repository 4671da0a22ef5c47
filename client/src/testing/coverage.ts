import * as vscode from 'vscode';
import type { JsonCoverage } from '../../../server/src/protocol/report';
import { editorRange, uriOf } from './places';

const detailsOf = new WeakMap<vscode.FileCoverage, vscode.FileCoverageDetail[]>();

export function fileCoverage({ file, statements, definitions }: JsonCoverage): vscode.FileCoverage {
  const details = [
    ...statements.map((statement) => {
      const branches = statement.branches?.map(
        ({ count, label }) => new vscode.BranchCoverage(count, undefined, label),
      );
      return new vscode.StatementCoverage(statement.count, editorRange(statement), branches);
    }),
    ...definitions.map(
      (one) => new vscode.DeclarationCoverage(one.name, one.count, editorRange(one)),
    ),
  ];
  const coverage = vscode.FileCoverage.fromDetails(uriOf(file), details);
  detailsOf.set(coverage, details);
  return coverage;
}

export function coverageDetails(coverage: vscode.FileCoverage): vscode.FileCoverageDetail[] {
  return detailsOf.get(coverage) ?? [];
}
