// What it means for whole quotas to keep to settings, worked out the slow way. Shares no code with the planner.
const total = (values) => values.reduce((a, b) => a + b, 0);

export function limitsOracle({ stops, seats, tickets, claims, settings }) {
  const { ticketLimits = [], caps = [], blocked = [], overbooking = 0, poolShare = 0 } = settings;
  const at = (name) => stops.findIndex((stop) => stop.name === name);
  const limitsOn = tickets.map(({ from, to }) =>
    ticketLimits.filter(({ origin, destination }) => at(origin) === from && at(destination) === to),
  );
  const least = limitsOn.map((limits) =>
    Math.max(0, ...limits.map(({ min, pin, sold }) => min ?? pin ?? sold ?? 0)),
  );
  const most = limitsOn.map((limits, ticket) =>
    Math.min(
      Math.max(claims[ticket], least[ticket]),
      ...limits.map(({ max, pin, closed }) => (closed ? 0 : (max ?? pin ?? Infinity))),
    ),
  );
  const sold = limitsOn.map((limits) => Math.max(0, ...limits.map((limit) => limit.sold ?? 0)));

  const segments = seats.map((count, segment) => {
    const members = tickets.map(({ from, to }) => from <= segment && segment < to);
    const open =
      count -
      total(blocked.map(({ from, to, seats }) => (at(from) <= segment && segment < at(to) ? seats : 0)));
    const sellable = Math.floor(open * (1 + overbooking) + 1e-9);
    const soldHere = total(sold.filter((_, ticket) => members[ticket]));
    return {
      members,
      max: Math.min(sellable, Math.max(soldHere, sellable - Math.ceil(open * poolShare - 1e-9))),
    };
  });
  const groups = caps.map(({ tickets: { origins = [], destinations = [], maxSegments = Infinity }, max }) => {
    const among = (names, stop) => names.length === 0 || names.includes(stops[stop].name);
    return {
      max,
      members: tickets.map(
        ({ from, to }) => among(origins, from) && among(destinations, to) && to - from <= maxSegments,
      ),
    };
  });

  const isFeasible = (quotas) =>
    quotas.every(
      (quota, ticket) => Number.isInteger(quota) && quota >= least[ticket] && quota <= most[ticket],
    ) &&
    [...segments, ...groups].every(
      ({ members, max }) => total(quotas.filter((_, ticket) => members[ticket])) <= max,
    );
  return {
    isFeasible,
    isEfficient: (quotas) => quotas.every((quota, ticket) => !isFeasible(quotas.with(ticket, quota + 1))),
    /** Every feasible set of quotas: for tiny lines only. */
    all: () =>
      most
        .reduce(
          (sets, limit) =>
            sets.flatMap((set) => Array.from({ length: limit + 1 }, (_, quota) => [...set, quota])),
          [[]],
        )
        .filter(isFeasible),
  };
}
