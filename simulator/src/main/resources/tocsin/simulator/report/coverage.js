// Coverage over time: the share of handsets alerted, and of cells sending.

const PRIMARY_DEADLINE = {ms: 4000, name: 'ETWS limit: 4 s'};

/** One warning's curves, or those of all warnings pooled. */
function curvesOf(charts, colour) {
  const besideHandsets = (line) => (charts.textAlert || charts.primaryAlert) && {colour: line, dashed: true};
  return [
    {name: 'Handsets with the primary', measure: charts.primaryAlert, colour: '--bad'},
    {name: 'Cells sending the primary', measure: charts.primaryOnAir, colour: '--bad', ...besideHandsets('--caution')},
    {name: 'Handsets with the text', measure: charts.textAlert, colour},
    {name: 'Cells sending the text', measure: charts.textOnAir, colour, ...besideHandsets('--ink')},
  ];
}

/** A few warnings' handsets side by side. */
function curvesSideBySide(warnings) {
  return warnings.flatMap((warning) => {
    const key = warningKey(warning);
    const {primaryAlert, textAlert} = warning.charts;
    const colour = warningColour(key);
    return [
      {name: `${warningName(key)} primary`, measure: primaryAlert, colour, dashed: true},
      {name: warningName(key) + (primaryAlert ? ' text' : ''), measure: textAlert, colour},
    ];
  });
}

/** Shows one warning, or all of them if none is given. */
function showCoverage(parent, warning) {
  const {count: all, listed, charts: pooled} = report.warnings;
  const charts = warning?.charts ?? pooled;
  const handsets = charts.textAlert ?? charts.primaryAlert;
  const compare = !warning && handsets && all <= 6;
  const colour = warning ? warningColour(warningKey(warning)) : '--c0';
  const curves = (compare ? curvesSideBySide(listed) : curvesOf(charts, colour)).filter(({measure}) => measure);
  const card = addCard(parent, 'Coverage over time', handsets
    ? 'The share of simulated handsets alerted, of those in accepting cells and inside any geo-fence.'
    : 'The share of the cells asked that had begun to send.');
  if (curves.length === 0) {
    card.append(note('Nothing went on the air.'));
    return;
  }
  const times = curves.flatMap(({measure}) => measure.steps.map(([ms]) => ms));
  const endMs = Math.round(1.08 * Math.max(100, charts.primaryAlert ? PRIMARY_DEADLINE.ms : 0, ...times));
  const timesMs = [...new Set([0, ...times, endMs])].sort((a, b) => a - b);
  const shareAt = ({steps, possible}, ms) => (100 * (steps.findLast(([at]) => at <= ms)?.[1] ?? 0)) / possible;
  addChart(card, {
    xLabel: 'Time since the cell accepted the request',
    yLabel: compare ? 'Handsets alerted (%)' : 'Share (%)',
    timesMs,
    lines: curves.map((curve) => ({...curve, values: timesMs.map((ms) => shareAt(curve.measure, ms))})),
    top: 102,
    steps: true,
    mark: charts.primaryAlert && PRIMARY_DEADLINE,
    formatValue: (value) => percent(value, 100),
  });
}
