// The charts that every contestant draws, from made-up numbers. charts.pl has the same formula.
export const LABELS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
export const COLOR = '#0072b2';
export const valuesOf = (chart) => LABELS.map((_, month) => 20 + ((chart * 131 + month * month * 37) % 480));
