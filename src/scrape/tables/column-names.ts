// The labels that tell a row of headings from a row of data.
import { type Field, fieldOf } from '../words/labels.js';
import { plainWord } from '../words/word-list.js';

/** Labels that cells hold as values too, as "Teacher" is somebody's post and "M" a size. */
const ALSO_VALUES =
  /^[a-z]\.?$|^(?:(?:\w+ )?member|person|employee|colleague|councill?or|teacher|mitarbeiter.*|ansprechpartner.*|docente|faculty|school|service|team|post|first|last|call|direct|voice|portable|studio|rom|rum|mel|simi|nev|meno|interno)$/;
/** Headings of directories that stand for no field of a person. */
const OTHER_HEADINGS = /^(?:building|user ?name|(?:home|work) ?(?:e-?mail|tel|fax)\.?)$/i;
const NAME_FIELDS: (Field | undefined)[] = ['Name', 'Given', 'Family'];
const OTHER_FIELDS: (Field | undefined)[] = ['Title', 'Department', 'Phone', 'Fax', 'Email', 'Room'];
const POSTAL = /\b(?:stop|box|code|room)\b/i;

const fieldOfColumn = (text: string) =>
  text.length > 40 || /[\d:]/.test(text) || ALSO_VALUES.test(plainWord(text)) ? undefined : fieldOf(text);

export const isNameColumn = (heading: string) => NAME_FIELDS.includes(fieldOfColumn(heading));

/** Whether a cell holds a heading that directories commonly have. */
export const isColumnName = (text: string) =>
  isNameColumn(text) || OTHER_FIELDS.includes(fieldOfColumn(text)) || OTHER_HEADINGS.test(text);

/** Whether a column is for mail addresses alone, which "Name (click to email)" and "Phone / Mail" are not. */
export function isMailColumn(heading: string): boolean {
  const fields = (heading.match(/[\p{L}-]+/gu) ?? []).map(fieldOfColumn);
  const isShared = fields.some((field) => NAME_FIELDS.includes(field) || field === 'Phone' || field === 'Fax');
  return (fields.includes('Email') || fieldOfColumn(heading) === 'Email') && !isShared && !POSTAL.test(heading);
}
