export type { IsSearched } from './mining/choose.js';
export { isPlainlyName } from './names/find.js';
export { type PeopleReading, readPeople } from './read-people.js';
export { readProfile } from './read-profile.js';
