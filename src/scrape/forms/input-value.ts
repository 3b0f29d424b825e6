type Attributes = (name: string) => string | undefined;

const NUMBER = /^-?(\d+(\.\d+)?|\.\d+)([eE][-+]?\d+)?$/;
const TIME = /^([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,3})?)?$/;

const isNumber = (text = '') => NUMBER.test(text) && Number.isFinite(Number(text));

function isDate(text: string): boolean {
  const [, year = 0, month = 0, day = 0] = /^(\d{4,6})-(\d\d)-(\d\d)$/.exec(text)?.map(Number) ?? [];
  // The calendar repeats every 400 years, and Date takes a year below 100 for one in the 1900s.
  const date = new Date(Date.UTC(2000 + (year % 400), month - 1, day));
  return year > 0 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}

function localDateTime(text: string): string {
  const [, date = '', time = ''] = /^([\d-]+)[T ](.*)$/.exec(text) ?? [];
  if (!isDate(date) || !TIME.test(time)) return '';
  const shortest = time.includes('.') ? time.replace(/\.?0*$/, '') : time;
  return `${date}T${shortest.replace(/^(\d\d:\d\d):00$/, '$1')}`;
}

/** A slider always stands on one of its steps, by default in the middle. */
function sliderValue(attribute: Attributes): string {
  const number = (name: string) => (isNumber(attribute(name)) ? Number(attribute(name)) : undefined);
  const min = number('min') ?? 0;
  const max = Math.max(min, number('max') ?? 100);
  const value = Math.min(max, Math.max(min, number('value') ?? (min + max) / 2));
  if (attribute('step')?.toLowerCase() === 'any') return String(value);
  const step = Math.max(0, number('step') ?? 0) || 1;
  const base = number('min') ?? number('value') ?? 0;
  const exact = (inexact: number) => Number(inexact.toPrecision(15));
  const nearest = exact(base + Math.round(exact((value - base) / step)) * step);
  return String(exact(nearest > max ? nearest - step : nearest < min ? nearest + step : nearest));
}

function colourValue(text: string): string {
  const long = text.replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  return /^#[\da-f]{6}$/i.test(long) ? long.toLowerCase() : '#000000';
}

/** A one-line field cannot hold a line end. */
export function onOneLine(text: string): string {
  return text.replace(/[\r\n]/g, '');
}

/** The value with which an <input> opens, after the HTML standard's sanitising for its type. */
export function inputValue(type: string, attribute: Attributes): string {
  const written = attribute('value');
  const text = written ?? '';
  const when = (valid: boolean) => (valid ? text : '');
  switch (type) {
    case 'checkbox':
    case 'radio':
      return written ?? 'on';
    case 'submit':
      return written ?? 'Submit';
    case 'file':
      return '';
    case 'text':
    case 'search':
    case 'tel':
    case 'password':
      return onOneLine(text);
    case 'url':
    case 'email': {
      const parts = type === 'email' && attribute('multiple') !== undefined ? text.split(',') : [text];
      return parts.map((part) => onOneLine(part).trim()).join(',');
    }
    case 'number':
      return when(isNumber(text));
    case 'range':
      return sliderValue(attribute);
    case 'color':
      return colourValue(text);
    case 'date':
      return when(isDate(text));
    case 'month':
      return when(isDate(`${text}-01`));
    case 'week':
      return when(/^\d{4,6}-W(0[1-9]|[1-4]\d|5[0-3])$/.test(text));
    case 'time':
      return when(TIME.test(text));
    case 'datetime-local':
      return localDateTime(text);
    default:
      return text;
  }
}
