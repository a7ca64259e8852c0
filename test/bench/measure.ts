function quantile(samples, fraction) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * fraction;
  return sorted[Math.floor(at)] + (at % 1) * (sorted[Math.ceil(at)] - sorted[Math.floor(at)]);
}

const quartiles = (samples) => [quantile(samples, 0.25), quantile(samples, 0.75)];

/**
 * Measures both sides in turn, changing which goes first, after one round that is thrown away.
 * The row has their medians and quartiles; it is met if the ratio is at most `target`.
 */
export async function compare({ name, unit, target, rounds, measure, baseline, baselineName }) {
  const sides = [measure, baseline].map((run) => ({ run, samples: [] }));
  for (let round = 0; round <= rounds; round++) {
    for (const { run, samples } of round % 2 ? sides : sides.toReversed()) {
      const sample = await run();
      if (round > 0) samples.push(sample);
    }
  }
  const [value, base] = sides.map(({ samples }) => quantile(samples, 0.5));
  const [spread, baselineSpread] = sides.map(({ samples }) => quartiles(samples));
  const ratio = value / base;
  return {
    name,
    unit,
    rounds,
    value,
    spread,
    baselineName,
    baseline: base,
    baselineSpread,
    ratio,
    target,
    met: ratio <= target,
  };
}

export function table(rows) {
  const figure = (median, [low, high], unit) =>
    `${median.toFixed(0)} ${unit} (${low.toFixed(0)}–${high.toFixed(0)})`;
  const lines = [
    ['Group', 'Figure', 'Median (quartiles)', 'Baseline', '', 'Ratio', 'Target', 'Met'],
    ...rows.map((row) => [
      row.group,
      row.name,
      figure(row.value, row.spread, row.unit),
      figure(row.baseline, row.baselineSpread, row.unit),
      row.baselineName,
      row.ratio.toFixed(2),
      `≤ ${row.target}`,
      row.met ? 'yes' : 'NO',
    ]),
  ];
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
