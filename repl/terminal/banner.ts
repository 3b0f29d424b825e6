/** Lines for a newcomer to type, in this order. */
const SUGGESTIONS = [
  'mailcheck(mailbox)',
  "browse(site + '/staff')",
  "const staff = await lookup(site + '/staff', { name: 'Firefly' })",
  'staff',
  "barChart(staff.tally('Department'))",
  '.save first.ts',
];

export function banner(demo = false): string {
  const greeting = 'Legwork: the whole library is in scope. .help explains, Ctrl-D leaves.\n';
  if (!demo) return greeting;
  const lines = SUGGESTIONS.map((line) => `  ${line}\n`).join('');
  return `${greeting}\`site\` and \`mailbox\` are practice servers on this machine. Try:\n\n${lines}\n`;
}
