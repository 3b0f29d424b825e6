const MOST_REMEMBERED = 2000;

/** Keeps the latest answers of a function of text: directories say the same things many times over. */
export function remembering<Answer>(read: (text: string) => Answer): (text: string) => Answer {
  let known = new Map<string, Answer>();
  return (text) => {
    const remembered = known.get(text);
    if (remembered !== undefined || known.has(text)) return remembered as Answer;
    if (known.size >= MOST_REMEMBERED) known = new Map();
    const answer = read(text);
    known.set(text, answer);
    return answer;
  };
}
