import { isAddressOf, type NameShape } from '../names/shape.js';
import type { Person } from './person.js';

/**
 * Takes from each person an address that is plainly the neighbour's: pages copy a link from one card to the next, and
 * some write the address before the name. A neighbour who has no address gets it. Gives those who lost one and have no other.
 */
export function returnNeighboursAddresses(people: Person[], shapes: NameShape[]): Person[] {
  const isOf = (email: string, at: number) => {
    const shape = shapes[at];
    return shape !== undefined && isAddressOf(email, shape);
  };
  const moves: { person: Person; email: string; owner: Person | undefined }[] = [];
  people.forEach((person, at) => {
    for (const email of person.values('Email')) {
      const owner = isOf(email, at) ? undefined : [at - 1, at + 1].find((other) => isOf(email, other));
      if (owner !== undefined) moves.push({ person, email, owner: people[owner] });
    }
  });
  for (const { person, email } of moves) person.remove('Email', email);
  for (const { owner, email } of moves) owner?.fill('Email', email);
  return moves.map(({ person }) => person).filter((person) => !person.has('Email'));
}
