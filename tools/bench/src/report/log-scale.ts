export interface Scale {
  /** The powers of ten from one end to the other. */
  readonly ticks: readonly number[];
  position(value: number): number;
}

/** Spreads the whole powers of ten that hold all the values over the pixels from `left` to `right`. */
export function logScale(values: readonly number[], left: number, right: number): Scale {
  const lowest = Math.floor(Math.log10(Math.min(...values)));
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...values))) - lowest);
  return {
    ticks: Array.from({ length: decades + 1 }, (_, index) => 10 ** (lowest + index)),
    position: (value) => Math.round(left + ((right - left) * (Math.log10(value) - lowest)) / decades),
  };
}
