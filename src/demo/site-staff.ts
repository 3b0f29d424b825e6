/** One entry of the practice directory. Every one of them is made up. */
export interface Person {
  name: string;
  title: string;
  department: string;
  extension: string;
  email: string;
  room: string;
}

const ENTRIES: [name: string, department: string, extension: string, title: string][] = [
  ['Abernook, Tilly', 'Accounts', '2104', 'Payroll Clerk'],
  ['Bramblecott, Osric', 'Engineering', '3318', 'Test Engineer'],
  ['Bramblecott, Wren', 'Sales', '4420', 'Account Manager'],
  ['Dapplemere, Zoë', 'Support', '0042', 'Support Technician'],
  ['Firefly, Ada', 'Engineering', '3301', 'Software Engineer'],
  ['Firefly, Barnaby', 'Sales', '4417', 'Sales Representative'],
  ['Firefly, Cleo', 'Engineering', '3342', 'Hardware Engineer'],
  ['Firefly, Dexter', 'Accounts', '2150', 'Accountant'],
  ['Firefly, Imogen', 'Engineering', '3377', 'Head of Engineering'],
  ['Firefly, Renée', 'Sales', '4465', 'Sales Manager'],
  ['Firefly, Rufus T.', 'Management', '2789', 'President'],
  ['Gossamer, Hal', 'Support', '0057', 'Support Manager'],
  ['Inkwhistle, Juno', 'Engineering', '3390', 'Network Engineer'],
  ['Larkspindle, Milo', 'Accounts', '2171', 'Financial Analyst'],
  ['Mothwick, Nell', 'Management', '2701', 'Executive Assistant'],
  ['Nettlefold, Björn', 'Engineering', '3325', 'Systems Engineer'],
  ["O'Thimble, Pia", 'Sales', '4438', 'Sales Assistant'],
  ['Pondwhistle, Quentin', 'Support', '0063', 'Helpdesk Analyst'],
  ['Quillfeather, Sadie', 'Engineering', '3356', 'Product Designer'],
  ['Rushlantern, Theo', 'Sales', '4481', 'Account Manager'],
  ['Tumblewick, Ursula', 'Accounts', '2196', 'Chief Accountant'],
  ['Umberglow, Vic', 'Support', '0078', 'Support Technician'],
  ['Wickerbloom, Yara', 'Engineering', '3369', 'Research Engineer'],
];

/** Lower case without accents, so that `zoe` finds Zoë. */
const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

const STAFF: Person[] = ENTRIES.map(([name, department, extension, title]) => {
  const [family, given] = folded(name).replace("'", '').split(/[, ]+/);
  const room = `${department.charAt(0)}${extension.slice(1)}`;
  return { name, title, department, extension, room, email: `${given}.${family}@freedonia.example` };
});

export const DEPARTMENTS = [...new Set(STAFF.map((person) => person.department))].sort();

/** The people whose name holds every word of `name`, in one department or in any. */
export function findStaff(name: string, department = ''): Person[] {
  const words = folded(name).split(/[\s,]+/);
  return STAFF.filter(
    (person) =>
      words.every((word) => folded(person.name).includes(word)) && (!department || person.department === department),
  );
}
