export { isPlainlyName } from './names/find.js';
export { type PeopleReading, readPeople } from './read-people.js';
export { readProfile } from './read-profile.js';
