const NAME =
  'name|surname|(?:vor|nach|familien)name|(?:pré)?nom|nombre|apellidos?|(?:cog)?nome|(?:achter|voor)?naam|na[mv]n|nazwisko|jméno|氏名|名前|姓名';
const MAIL = 'e?-?mail|courriel|correo(?: electrónico)?|e-?post|メール(?:アドレス)?|(?:电子)?邮箱';
const OTHERS = [
  'dept|department|unit|abteilung|afdeling|departamento|所属|部门',
  'ext|extension|(?:tele)?phone|tel|mobile|fax|telefon[oe]?|téléphone|teléfono|telefoon|durchwahl|電話|电话',
  'room|office|location|building|raum|bureau|despacho|kamer',
  'title|position|role|funktion|fonction|functie|cargo|役職|职务',
].join('|');

const headingPattern = (words: string) =>
  new RegExp(
    `^(?:(?:first|last|full|given|family|user|job|work|home) ?)?(?:${words})\\.?(?: (?:no\\.?|number|address))?$`,
    'i',
  );

const NAME_COLUMN = headingPattern(NAME);
const ANY_COLUMN = headingPattern(`${NAME}|${MAIL}|${OTHERS}`);
const MAIL_COLUMN = new RegExp(`(?<!\\p{L})(?:${MAIL})(?!\\p{L})`, 'iu');
const OTHER_SUBJECT = new RegExp(`(?<!\\p{L})(?:${NAME}|(?:tele)?phone|tel|fax|stop|box|code|room)(?!\\p{L})`, 'iu');

/** Whether a cell holds a heading that directories commonly have. */
export const isColumnName = (text: string) => ANY_COLUMN.test(text);

export const isNameColumn = (heading: string) => NAME_COLUMN.test(heading);

/** Whether a column is for mail addresses alone, which "Name (click to email)" and "Phone / Mail" are not. */
export const isMailColumn = (heading: string) => MAIL_COLUMN.test(heading) && !OTHER_SUBJECT.test(heading);
