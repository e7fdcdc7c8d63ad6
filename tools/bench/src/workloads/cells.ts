import { check } from './operations.js';

export const SHEET = { rows: 2000, columns: 10 };

export interface Worksheet {
  Cell(row: number, column: number): { Value: number; GetDouble(): number };
}

/** What the benchmark uses of ClosedXML's synchronous binding. */
export interface ClosedXmlMembers {
  ClosedXML: { Excel: { XLWorkbook: { new: () => { Worksheets: { Add(name: string): Worksheet } } } } };
}

/** The loop of cells/Program.cs. Gives the milliseconds that it took, and then checks every cell. */
export function fillCells(sheet: Worksheet): number {
  const { rows, columns } = SHEET;
  const start = performance.now();
  for (let row = 1; row <= rows; row++) {
    for (let column = 1; column <= columns; column++) sheet.Cell(row, column).Value = row * columns + column;
  }
  const elapsed = performance.now() - start;
  for (let row = 1; row <= rows; row++) {
    for (let column = 1; column <= columns; column++) {
      check('A cell', sheet.Cell(row, column).GetDouble(), row * columns + column);
    }
  }
  return elapsed;
}
