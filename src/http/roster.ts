/**
 * Members that come and go with every request. A Set would do, but its discarded tables keep past members alive
 * until a full garbage collection, which slows every request.
 */
export class Roster<Member> {
  readonly #seats: { member: Member; index: number }[] = [];

  /** Returns the function that removes the member again. */
  join(member: Member): () => void {
    const seats = this.#seats;
    const seat = { member, index: seats.length };
    seats.push(seat);
    return () => {
      const last = seats[seat.index] === seat ? seats.pop() : undefined;
      if (!last || last === seat) return;
      last.index = seat.index;
      seats[seat.index] = last;
    };
  }

  members(): Member[] {
    return this.#seats.map((seat) => seat.member);
  }
}
