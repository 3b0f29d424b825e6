// What pages call each field, in headings, labels, class names and JSON keys.
import { remembering } from './remembering.js';
import { plainWord } from './word-list.js';

/** The columns that every table of people begins with. */
export const COLUMNS = ['Name', 'Title', 'Department', 'Phone', 'Email', 'Room', 'Link'] as const;
type Column = (typeof COLUMNS)[number];

/** `Relation` is somebody else, such as a supervisor. `Shared` is a number or address of the whole organisation. */
export type Field = Column | 'Given' | 'Middle' | 'Family' | 'Fax' | 'Relation' | 'Shared';

const whole = (words: string) =>
  new RegExp(
    `^(?:${words
      .trim()
      .split(/\s*\n\s*/)
      .join('|')})$`,
    'u',
  );

/** The first that fits decides. Labels are compared in lower case, without accents and punctuation. */
const LABELS: [Field, RegExp][] = [
  ['Fax', whole(`(?:office |tele ?)?(?:fax|faks|facsimile)(?: no| nr| number|nummer)?|f|[传傳]真|ファックス|факс`)],
  [
    'Shared',
    whole(`(?:main )?switchboard|main (?:office|number|line|phone)|general (?:[ei]nquiries|contact|information)|[ei]nquiries
      (?:telefon)?zentrale|centralino|centralita|sentralbord|vaxel|webmaster|代表電話|总机`),
  ],
  [
    'Email',
    whole(`(?:(?:work|office|contact|send|adresse|indirizzo|adres) )?e? ?mail(?: ?(?:address|adresse|adres|id|to|me))?s?|e|e ?post(?:adresse?)?|mel
      courriel|correo(?: electronico| e)?|correio eletronico|posta elettronica|sahkoposti?|netfang|(?:e |電子)?メール(?:アドレス)?|(?:[电電]子)?[邮郵][箱件]|電郵|이메일|(?:эл |электронная )?почта`),
  ],
  [
    'Phone',
    whole(`(?:\\p{L}+ ){0,2}(?:tele?|cell ?|mobile ?|work ?|office ?)?phones?(?: ?(?:no|nr|number|numbers|ext|extension))?|t|p|ph|m|tel(?: no| nr| fax| ext)?|tlf|tfn|tlfno|telf
      (?:mobil)?tele[fp]h?oo?n[oe]?s?(?:nummer| nr)?|mob|mobile?(?: no| number)?|mobiel|cell|cellular|celular|cellulare|movil|telemovel|portable|handy|gsm|voice|call
      ext|extn|extension|ext no|direct(?: lines?| dial)?|desk line|durchwahl|dw|poste|interno|ramal|anexo|toestel|puh|puhelin|simi|linka|wew|contact (?:no|number)
      (?:[联聯][系絡]|办公)?[电電][话話](?:番号)?|内線(?:番号)?|分[机機]|手[机機]|携帯|전화|тел|телефон`),
  ],
  [
    'Given',
    whole(
      `(?:first|given|fore) ?names?|first|fname|vorname|prenom|voornaam|fornavn|fornamn|etunimi|imie|krestni jmeno|keresztnev|名|имя`,
    ),
  ],
  ['Middle', whole(`middle(?: ?(?:names?|initials?))?|m i|tussenvoegsel|отчество`)],
  [
    'Family',
    whole(`(?:last|family|sur) ?names?|last|lname|nachname|familienname|nom de famille|apellidos?|cognome|sobrenome|apelido|achternaam
      e[tf]ternavn|efternamn|sukunimi|nazwisko|prijmeni|vezeteknev|姓|фамилия`),
  ],
  [
    'Name',
    whole(`(?:(?:full|display|person|staff|employee|member|members|contact|faculty|teacher|student|councillor|officer) ?(?:s )?)?names?|name of (?:the )?\\p{L}+(?: \\p{L}+)?
      name (?:and |und )?(?:surname|vorname|title|position|designation)|(?:vor und nach|nachname vor|vorname nach|vorname )name|(?:staff|faculty|board|council|team) member
      person|employee|colleague|member|councill?or|teacher|mitarbeiter(?: ?in)?|ansprechpartner(?: ?in)?|noms|namen|nomes|nomi|nom(?: (?:et )?prenom| complet)?|prenom (?:et )?nom
      nombres?(?: completo| y apellidos?)?|apellidos y nombres?|nome(?: completo| e cognome)?|cognome (?:e )?nome|nominativo|docente|naam|navn|namn|nafn|nimi|nev|nume(?: si prenume)?
      imie i nazwisko|nazwisko i imie|jmeno(?: a prijmeni)?|meno|氏 ?名|お?名 ?前|姓 ?名|教員名|이름|성명|фио|ф и о|ονοματεπωνυμο`),
  ],
  [
    'Title',
    whole(`(?:job|position|staff|working|current) ?(?:title|position|role)|titles?|positions?|roles?|job|post|designation|function|rank|occupation|grade|profession
      titel|funktion|aufgabe|stellung|fonction|titre|statut|cargo|puesto|categoria|funcao|titulo|ruolo|qualifica|incarico|functie|stilling|tittel|rolle?|befattning
      tehtava|nimike|starfsheiti|stanowisko|funkcja|funkce|pozice|beosztas|役 ?職(?:名)?|[職职] ?[名位称稱务務]|肩書き?|身分|직위|должность`),
  ],
  [
    'Department',
    whole(`departments?(?: name)?|dept|division|unit|team|group|section|branch|school|faculty|affiliation|organi[sz]ation(?:al unit)?|org|institut(?:e|ion)?|works ?for
      abteilung|(?:fach)?bereich|einrichtung|referat|departement|service|equipe|departamento|area|unidad|setor|dipartimento|struttura|afdeling|avdeling|avdelning|enhet
      osasto|yksikko|deild|dzial|wydzial|zaklad|oddeleni|katedra|所 ?属|部 ?[署門门]|[单單]位|院系|소속|отдел|кафедра`),
  ],
  [
    'Room',
    whole(`(?:office |building )?(?:room|rm)(?: ?(?:no|number))?|office(?: location| no| number)?|location|raum|zimmer|zi|buro|bureau|salle|despacho|oficina|sala|gabinete
      ufficio|stanza|studio|kamer|lokaal|rom|rum|kontor|lokale|huone|pokoj|mistnost|kancelar|szoba|部屋(?:番号)?|居室|[办辦]公室|房间|кабинет|комната`),
  ],
  [
    'Link',
    whole(`(?:personal )?(?:web ?(?:site|page)?|home ?page|page)|site(?: web)?|url|link|permalink|href|www|profile(?: ?(?:url|link|page))?|webseite|sitio web|sito(?: web)?
      (?:个人|個人)?主[页頁]|ホームページ|сайт`),
  ],
  [
    'Relation',
    whole(`(?:\\p{L}+ ){0,2}(?:co ?)?(?:advis[eo]rs?|supervisors?|mentors?|authors?)|(?:\\p{L}+ ){1,2}(?:by|with|to)|by|with|line manager|spouse|wife|husband|photo(?: credit)?
      betreuer(?:in)?|betreuung|vertretung|autor(?:in|en|es)?|auteurs?|encadrants?|orientadora?|relatore|promotor|foto|(?:指[导導]|[导導])教?[师師員]|作者|著者`),
  ],
];

const wordsOf = (text: string) =>
  plainWord(text)
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

const fieldOfShort = remembering((label) => {
  const words = wordsOf(label.replace(/\(.*?\)|（.*?）/g, ' '));
  return LABELS.find(([, pattern]) => pattern.test(words))?.[0];
});

/** The field that a label stands for, if it is one that is known. */
export const fieldOf = (label: string): Field | undefined => (label.length > 40 ? undefined : fieldOfShort(label));

/** The field of a table's heading, which may join two labels or end with the words of a sorting button. */
export function fieldOfHeading(heading: string): Field | undefined {
  return fieldOf(heading) ?? fieldOf(heading.split(/\s*[/&,|(+]\s*|\s+(?:sort|and)\b/i, 1)[0] ?? '');
}

const ACTION = whole(`
  (?:(?:read|learn|view|see|show|find out|full|my|visit|open|go to|click for|download) )*(?:more|less|profile|bio|biography|details?|cv|curriculum vitae|resume|website|publications|v ?card|page)(?: (?:about|info|information|on)(?: .*)?)?
  (?:e ?mail|contact|call|message|write(?: to)?|send|meet|about|view|visit)(?: .{1,40})?|(?:click )?here|close|back(?: to .*)?|top|info|x
  linkedin|twitter|facebook|instagram|github|youtube|xing|orcid|(?:google )?scholar|researchgate|dblp|(?:currículo |curriculo )?lattes
  mehr(?: .*)?|weiterlesen|(?:zum )?profil|kontakt|nachricht(?: .*)?|e ?mail .*|(?:en savoir|voir|lire) .*|contacter|ecrire|(?:ver|leer|saiba|leia) .*|contacto|contato
  (?:leggi|scopri|vai) .*|scheda|contatta|scrivi|lees meer|meer .*|l[ae]s mer|laes mere|wiecej|vice|詳細.*|详[情细].*|更多|查看.*|プロフィール`);

/** Whether a text only invites a click, as "Read more" and "Email Odile" do. */
export const isInvitation = (text: string) => text.length <= 60 && ACTION.test(wordsOf(text));

/** Whether a line is the organisation's and no person's: its switchboard, or its copyright. */
export const announcesShared = (line: string) =>
  line.includes('©') || fieldOf(line.split(/[:：\d+(]/, 1)[0] ?? '') === 'Shared';

/** The key of a name, in a script or in JSON. */
export const NAME_KEY = /(?:name|nom|nombre|nome|naam|navn)\\?["']?\s*:\s*\\?["'`]/i;
