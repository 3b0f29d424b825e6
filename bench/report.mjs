const time = (ms) => (ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toPrecision(3)} ms`);
const cost = ({ ms, mb }) => (mb ? `${time(ms)}, ${Math.round(mb)} MB` : time(ms));

function verdict({ times, goal = {} }) {
  const ours = times.legwork;
  const peer = times[goal.peer];
  return [
    goal.speed && [`speed ${goal.speed.toFixed(2)} of ${goal.peer}`, peer.ms / ours.ms >= goal.speed],
    goal.withinMs && [`within ${goal.withinMs} ms`, ours.ms - peer.ms <= goal.withinMs],
    goal.mb && [`under ${goal.mb} MB`, ours.mb < goal.mb],
  ]
    .filter(Boolean)
    .map(([text, met]) => `${text}: ${met ? 'met' : '**missed**'}`)
    .join('; ');
}

/** Results as a Markdown table, a line for each peer. Speed is the peer's time over ours: above 1, we are faster. */
export function report(results) {
  const lines = results.flatMap((result) => {
    const { legwork: ours, ...peers } = result.times;
    const { tenfold } = result;
    const growth = tenfold ? `${(tenfold.ms / ours.ms).toFixed(1)}× time, ${Math.round(tenfold.mb)} MB` : '';
    const against = Object.entries(peers).map(([name, peer]) => [name, cost(peer), (peer.ms / ours.ms).toFixed(2)]);
    return (against.length > 0 ? against : [['', '', '']]).map((peer, index) =>
      index === 0 ? [result.job, cost(ours), ...peer, growth, verdict(result)] : ['', '', ...peer, '', ''],
    );
  });
  const head = ['job', 'Legwork', 'peer', "peer's cost", 'speed', 'at ten times the size', 'goal'];
  return [head, head.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
