import type { ReactNode } from "react";
import { largest } from "@/lib/collections";
import { LEAST_DIFFERENCE, worseThanFirstCome } from "@/lib/demand/sales/against-first-come";
import type { Stop } from "@/lib/rail/network/line";
import { listed } from "@/lib/text";
import type { SimulatedSales } from "../compare/use-likely-sales";
import { figure, percent, roughMoney } from "../format";
import { Notice } from "../ui/notice";

interface Props {
  stops: readonly Stop[];
  own: SimulatedSales;
  firstCome: SimulatedSales;
}

/** What sales gain on first come and what they lose, in equal words, and who pays. */
export function describeTrade({ stops, own, firstCome }: Props): string {
  const told = (
    now: number | null | undefined,
    then: number | null | undefined,
    text: (more: boolean, by: number) => string,
  ): { isGain: boolean; text: string }[] =>
    now && then && Math.abs(now / then - 1) >= LEAST_DIFFERENCE
      ? [{ isGain: now > then, text: text(now > then, Math.abs(now - then)) }]
      : [];
  const changes = [
    ...told(
      own.loadFactor,
      firstCome.loadFactor,
      (more) =>
        `${more ? "a fuller" : "an emptier"} train (${percent(own.loadFactor)} against ${percent(firstCome.loadFactor)})`,
    ),
    ...told(
      own.passengers,
      firstCome.passengers,
      (more, by) => `${figure(by)} ${more ? "more" : "fewer"} passengers`,
    ),
    ...told(
      own.revenue,
      firstCome.revenue,
      (more, by) => `${roughMoney(by)} ${more ? "more" : "less"} revenue`,
    ),
    ...told(
      own.worstStation?.served,
      firstCome.worstStation?.served,
      (more) =>
        `${more ? "more" : "fewer"} seated at the worst station (${percent(own.worstStation!.served, 0)} against ${percent(firstCome.worstStation!.served, 0)})`,
    ),
  ];
  if (changes.length === 0) return "It sells about the same as first come.";
  const side = (isGain: boolean): string =>
    listed(changes.filter((change) => change.isGain === isGain).map(({ text }) => text));
  const losses = firstCome.boarding.map((passengers, stop) => passengers - own.boarding[stop]!);
  const payer = losses.indexOf(largest(losses));
  const paying = losses[payer]! >= 1 ? ` ${figure(losses[payer])} fewer board at ${stops[payer]!.name}.` : "";
  return `As people book, it is likely to give ${[side(true), side(false)].filter(Boolean).join(", but ")}, compared with first come.${paying}`;
}

/** For a plan that is about to be saved or published. */
export function AgainstFirstCome(props: Props): ReactNode {
  const warning = worseThanFirstCome(props.own, props.firstCome);
  return <Notice tone={warning ? "warn" : "plain"}>{warning ?? describeTrade(props)}</Notice>;
}
