export { emailsInText, withoutEmails } from './email-text.js';
export { emailsOfScript } from './joined-strings.js';
export { emailsOfLink, phoneOfLink } from './links.js';
