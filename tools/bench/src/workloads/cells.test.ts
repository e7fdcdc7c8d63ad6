import { expect, test } from 'vitest';
import { fillCells, type Worksheet } from './cells.js';

function sheetThatLoses(lostAddress?: string): { sheet: Worksheet; values: Map<string, number> } {
  const values = new Map<string, number>();
  const Cell = (row: number, column: number) => ({
    set Value(value: number) {
      if (`${row},${column}` !== lostAddress) values.set(`${row},${column}`, value);
    },
    GetDouble: () => values.get(`${row},${column}`) ?? 0,
  });
  return { sheet: { Cell }, values };
}

test('it fills 20,000 cells', () => {
  const { sheet, values } = sheetThatLoses();
  fillCells(sheet);
  expect(values.size).toBe(20_000);
});

test('one lost cell fails the row', () => {
  expect(() => fillCells(sheetThatLoses('2000,10').sheet)).toThrow('should give');
});
