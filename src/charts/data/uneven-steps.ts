// Places the points of a line where its labels are numbers, months or times of day at uneven steps.
import type { Warn } from '../../core/index.js';
import { isIdentifier, PERIOD } from './column-names.js';
import { type Dataset, rowsAt } from './dataset.js';

const NUMBER = /^[-+]?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?$/;
/** Such as `0930`, or `202403` for a month: the distance between two of them means nothing. */
const CODE = /^(0\d{2,}|(19|20)\d\d[0-5]\d([0-3]\d)?)$/;
/** The last of the weekdays, months, hours, days of a month, weeks and minutes. */
const LAST_OF_ROUND = new Set([6, 7, 12, 23, 24, 28, 29, 30, 31, 52, 53, 59]);
/** Months differ in length by less than this. */
const LEEWAY = 1.12;

const stepsOf = (places: readonly number[]) => places.slice(1).map((place, at) => place - (places[at] ?? 0));

function areAlike(steps: readonly number[]): boolean {
  const [first = 1] = steps;
  return steps.every((step) => step / first <= LEEWAY && step / first >= 1 / LEEWAY);
}

const isEven = (places: readonly number[]) => areAlike(stepsOf(places));

/** Sizes that double, or grow tenfold, are even on the logarithmic axis for which they were chosen. */
const isGeometric = (numbers: readonly number[]) => isEven(numbers.map(Math.log));

/** Whether the numbers count up and start again, as the hours of two days or the weeks over New Year do. */
function countsRound(numbers: readonly number[], name: string): boolean {
  const steps = stepsOf(numbers);
  if (steps.every((step) => step > 0)) return false;
  const startsAgain = (at: number) => LAST_OF_ROUND.has(numbers[at] ?? 0) && (numbers[at + 1] ?? 0) <= 1;
  return PERIOD.test(name) || steps.every((step, at) => step === 1 || startsAgain(at));
}

/** Version 3.10 comes after 3.9. */
const areVersions = (labels: readonly string[], name: string) =>
  /version|release/i.test(name) || [/\.\d$/, /\.\d0$/].every((end) => labels.some((label) => end.test(label)));

/** A line's rows in the order of their labels and with their `places`, if those are numbers that even steps would belie. */
export function alongNumbers(data: Dataset, name: string, warn: Warn): Dataset {
  const { labels } = data;
  if (labels.length < 3 || !labels.every((label) => NUMBER.test(label))) return data;
  if (areVersions(labels, name) || isIdentifier(name, [])) return data;
  const numbers = labels.map((label) => Number(label.replaceAll(',', '')));
  if (isEven(numbers) || isGeometric(numbers) || countsRound(numbers, name)) return data;
  if (new Set(numbers).size < numbers.length) {
    warn('Several rows have the same number as their label, so the points are spaced evenly, in the order of the rows');
    return data;
  }
  const order = [...numbers.keys()].sort((a, b) => (numbers[a] ?? 0) - (numbers[b] ?? 0));
  const places = order.map((row) => numbers[row] ?? 0);
  const staysEven = isEven(places) || isGeometric(places) || labels.every((label) => CODE.test(label));
  return { ...rowsAt(data, order), places: staysEven ? undefined : { at: places, areLabels: true } };
}

/** The rows with their `places`, if their times within a day or a year, which lasts `cycle`, come at uneven steps. */
export function alongCycle(data: Dataset, times: readonly number[], cycle: number): Dataset {
  const [first = 0] = times;
  const at = times.map((time) => (time < first ? time + cycle : time));
  return isEven(at) ? data : { ...data, places: { at, areLabels: false } };
}
