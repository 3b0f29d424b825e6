/** One entry of the practice directory. Every one of them is made up. */
export interface Person {
  name: string;
  department: string;
  extension: string;
  email: string;
}

const ENTRIES: [name: string, department: string, extension: string][] = [
  ['Abernook, Tilly', 'Accounts', '2104'],
  ['Bramblecott, Osric', 'Engineering', '3318'],
  ['Bramblecott, Wren', 'Sales', '4420'],
  ['Dapplemere, Zoë', 'Support', '0042'],
  ['Firefly, Ada', 'Engineering', '3301'],
  ['Firefly, Barnaby', 'Sales', '4417'],
  ['Firefly, Cleo', 'Engineering', '3342'],
  ['Firefly, Dexter', 'Accounts', '2150'],
  ['Firefly, Imogen', 'Engineering', '3377'],
  ['Firefly, Renée', 'Sales', '4465'],
  ['Firefly, Rufus T.', 'Management', '2789'],
  ['Gossamer, Hal', 'Support', '0057'],
  ['Inkwhistle, Juno', 'Engineering', '3390'],
  ['Larkspindle, Milo', 'Accounts', '2171'],
  ['Mothwick, Nell', 'Management', '2701'],
  ['Nettlefold, Björn', 'Engineering', '3325'],
  ["O'Thimble, Pia", 'Sales', '4438'],
  ['Pondwhistle, Quentin', 'Support', '0063'],
  ['Quillfeather, Sadie', 'Engineering', '3356'],
  ['Rushlantern, Theo', 'Sales', '4481'],
  ['Tumblewick, Una', 'Accounts', '2196'],
  ['Umberglow, Vic', 'Support', '0078'],
  ['Wickerbloom, Yara', 'Engineering', '3369'],
];

/** Lower case without accents, so that `zoe` finds Zoë. */
const folded = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

const STAFF: Person[] = ENTRIES.map(([name, department, extension]) => {
  const [family, given] = folded(name).replace("'", '').split(/[, ]+/);
  return { name, department, extension, email: `${given}.${family}@freedonia.example` };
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
